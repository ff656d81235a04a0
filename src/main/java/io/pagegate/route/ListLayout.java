package io.pagegate.route;

import io.pagegate.format.Format;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an upstream's answer holds its rows.
 *
 * @param items the dotted path of the array, if the route gives one
 * @param paging the format in which the upstream pages, if it does
 * @param declaredWhole whether signs of paging are to be ignored
 * @param trpc whether the upstream is a tRPC server
 */
public record ListLayout(@Nullable String items, @Nullable Format paging, boolean declaredWhole, boolean trpc) {
    public static final List<String> TRPC_WRAPPERS = List.of("result.data.json", "result.data");

    /** Where the protocol may have put the real answer, most specific first. */
    public List<String> wrappers() {
        return trpc ? TRPC_WRAPPERS : List.of();
    }
}
