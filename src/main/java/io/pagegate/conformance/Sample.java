package io.pagegate.conformance;

import static java.util.Objects.requireNonNull;

import io.pagegate.document.Node;
import io.pagegate.format.PageView;
import io.pagegate.format.Variable;
import java.util.List;
import java.util.Optional;

/**
 * A page that was asked for by its place, and came as a 200.
 *
 * @param index which page it is, from 0
 * @param narrowed whether a filter was sent with it
 */
record Sample(Exchange exchange, PageView view, long index, int size, boolean narrowed) {
    List<Node> rows() {
        List<Node> rows = view.items();
        Skip.unless(rows != null, "a page has no array of rows where the format puts it");
        return requireNonNull(rows);
    }

    Optional<Long> total() {
        return view.number(Variable.TOTAL);
    }
}
