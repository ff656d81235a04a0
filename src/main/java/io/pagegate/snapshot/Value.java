package io.pagegate.snapshot;

/** One value of a field. Text is decoded, a number keeps its digits, and an array or object is only known as such. */
public record Value(Kind kind, String text) {
    public static final Value NULL = new Value(Kind.NULL, "");
    public static final Value TRUE = new Value(Kind.BOOLEAN, "true");
    public static final Value FALSE = new Value(Kind.BOOLEAN, "false");
    public static final Value ARRAY = new Value(Kind.ARRAY, "");
    public static final Value OBJECT = new Value(Kind.OBJECT, "");

    /** The types of JSON. A missing value counts as null. */
    public enum Kind {
        NULL,
        BOOLEAN,
        NUMBER,
        TEXT,
        ARRAY,
        OBJECT
    }

    static Value read(Bytes bytes, int start, int end) {
        return switch (bytes.at(start)) {
            case '"' -> new Value(Kind.TEXT, JsonStrings.decode(bytes, start, end));
            case 't' -> TRUE;
            case 'f' -> FALSE;
            case 'n' -> NULL;
            case '[' -> ARRAY;
            case '{' -> OBJECT;
            default -> new Value(Kind.NUMBER, bytes.text(start, end));
        };
    }

    public boolean isScalar() {
        return kind == Kind.BOOLEAN || kind == Kind.NUMBER || kind == Kind.TEXT;
    }

    /** Null or {@code ""}, neither of which says anything about a field's type. */
    public boolean isBlank() {
        return kind == Kind.NULL || (kind == Kind.TEXT && text.isEmpty());
    }
}
