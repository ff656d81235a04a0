package io.pagegate.query;

import java.util.List;

/**
 * Words that must each occur in some searched field of a row.
 *
 * @param fields the fields that the client named; with none, the route's apply
 * @param parameter the request parameter that named the fields, for errors
 */
public record Search(List<String> words, List<String> fields, String parameter) {
    public static final Search NONE = new Search(List.of(), List.of(), "");

    public Search {
        words = List.copyOf(words);
        fields = List.copyOf(fields);
    }
}
