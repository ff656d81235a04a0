package io.pagegate.conformance;

/** The run cannot go on. The message is all that the user needs to see. */
public final class CannotCheck extends RuntimeException {
    CannotCheck(String message) {
        super(message, null, false, false);
    }
}
