package io.pagegate.query;

/** One field to order by. */
public record SortKey(String field, boolean descending) {
    /** Reads {@code name} or {@code -name}. */
    public static SortKey signed(String text) {
        return text.startsWith("-") ? new SortKey(text.substring(1), true) : new SortKey(text, false);
    }
}
