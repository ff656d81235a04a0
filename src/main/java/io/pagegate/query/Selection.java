package io.pagegate.query;

import java.util.List;

/** Which rows of a list are wanted, and in what order. The route's default sort is already in it. */
public record Selection(Filter filter, Search search, Sort sort) {
    public static final Selection EVERYTHING = new Selection(new Filter.All(List.of()), Search.NONE, Sort.NONE);
}
