package io.pagegate.conformance;

/** A rule is broken. The message says how, in words that need no manual. */
final class Violation extends RuntimeException {
    final Exchange exchange;
    final String expected;
    final String actual;
    /** Whether it rests on comparing responses, so that a list that changed between them would explain it. */
    final boolean spansRequests;

    private Violation(String message, Exchange exchange, Object expected, Object actual, boolean spansRequests) {
        super(message, null, false, false);
        this.exchange = exchange;
        this.expected = expected.toString();
        this.actual = actual.toString();
        this.spansRequests = spansRequests;
    }

    static Violation within(Exchange exchange, String message, Object expected, Object actual) {
        return new Violation(message, exchange, expected, actual, false);
    }

    static Violation across(Exchange exchange, String message, Object expected, Object actual) {
        return new Violation(message, exchange, expected, actual, true);
    }
}
