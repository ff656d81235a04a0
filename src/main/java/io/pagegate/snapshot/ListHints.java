package io.pagegate.snapshot;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known about a body before it is read.
 *
 * @param items the dotted path of the array, if the route gives one
 * @param wrappers where a protocol may have put the real answer, most specific first
 * @param maxBytes the most that the body may hold once it is UTF-8
 */
public record ListHints(@Nullable String items, List<String> wrappers, String contentType, long maxBytes) {
    public static final ListHints NONE = new ListHints(null, List.of(), "", Bytes.MAX_LENGTH);
}
