package io.pagegate.query;

import java.util.List;

/**
 * How each row is reshaped on its way out.
 *
 * @param select the dotted paths to keep; with none, the whole row
 * @param includes the names of the related rows to attach
 * @param parameter the request parameter that named the paths, for errors
 */
public record Projection(List<String> select, List<String> includes, String parameter) {
    public static final Projection WHOLE_ROWS = new Projection(List.of(), List.of(), "");

    public Projection {
        select = List.copyOf(select);
        includes = List.copyOf(includes);
    }

    public boolean changesRows() {
        return !select.isEmpty() || !includes.isEmpty();
    }
}
