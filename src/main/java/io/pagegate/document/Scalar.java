package io.pagegate.document;

/** A single value. The text of a number is as it was written. */
public record Scalar(Kind kind, String text, Position position) implements Node {
    public static final Scalar NULL = new Scalar(Kind.NULL, "null", Position.NOWHERE);

    /** The types that JSON has for single values. */
    public enum Kind {
        NULL,
        BOOLEAN,
        NUMBER,
        TEXT
    }

    public static Scalar of(String text) {
        return new Scalar(Kind.TEXT, text, Position.NOWHERE);
    }

    public static Scalar of(long number) {
        return new Scalar(Kind.NUMBER, Long.toString(number), Position.NOWHERE);
    }

    public static Scalar of(boolean flag) {
        return new Scalar(Kind.BOOLEAN, Boolean.toString(flag), Position.NOWHERE);
    }
}
