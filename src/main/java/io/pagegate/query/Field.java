package io.pagegate.query;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A field as a route declares it.
 *
 * @param name what clients call it
 * @param path where its value is in a row
 * @param pattern a {@link java.time.format.DateTimeFormatter} pattern for a timestamp
 * @param present whether it is a boolean that says that the path holds something other than null or an empty value
 * @param values the only values that a filter may compare it with; empty for any
 * @param param a bare query parameter that filters on it
 */
public record Field(
        String name,
        String path,
        @Nullable FieldType type,
        @Nullable String pattern,
        boolean present,
        List<String> values,
        boolean sortable,
        boolean filterable,
        @Nullable String param) {

    /** A field about which nothing is declared. */
    public static Field plain(String name) {
        return new Field(name, name, null, null, false, List.of(), true, true, null);
    }
}
