package io.pagegate.query;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a route says about its rows.
 *
 * @param fields declared fields by name; once there is one, only declared names can be sorted and filtered on
 * @param id the field that breaks ties; null for {@code id} where every row has a distinct one
 * @param defaultSort the order when a client asks for none
 * @param searchFields where a search looks; empty for every text field
 * @param dateField what a date range applies to; null for {@code created_at}
 * @param locale a BCP 47 tag for text order, {@link #ROOT_LOCALE} or {@link #BINARY_LOCALE}
 */
public record Schema(
        Map<String, Field> fields,
        @Nullable String id,
        List<SortKey> defaultSort,
        List<String> searchFields,
        @Nullable String dateField,
        String locale) {
    public static final String ROOT_LOCALE = "root";
    public static final String BINARY_LOCALE = "binary";
    public static final Schema INFERRED = new Schema(Map.of(), null, List.of(), List.of(), null, ROOT_LOCALE);

    public String dateFieldOrDefault() {
        return dateField == null ? "created_at" : dateField;
    }
}
