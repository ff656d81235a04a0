package io.pagegate.conformance;

/** A rule cannot be tested here. The message says why. */
final class Skip extends RuntimeException {
    Skip(String why) {
        super(why, null, false, false);
    }

    static void unless(boolean testable, String why) {
        if (!testable) {
            throw new Skip(why);
        }
    }
}
