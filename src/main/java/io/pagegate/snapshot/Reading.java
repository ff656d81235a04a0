package io.pagegate.snapshot;

import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import java.util.List;

/** What a body turned out to be. */
public sealed interface Reading {
    /** A whole, valid list. */
    record Listed(Snapshot snapshot) implements Reading {}

    /** An object that says that the request failed, although its status was 200. */
    record ReportsFailure() implements Reading {}

    /**
     * Valid JSON in which the list cannot be told.
     *
     * @param candidates the dotted paths of its arrays, likeliest first
     */
    record Unclear(String reason, List<String> candidates) implements Reading {
        public Problem problem() {
            List<String> some = candidates.stream().limit(8).map(Problem::quote).toList();
            String found = some.isEmpty() ? "" : "; there are arrays at " + String.join(", ", some);
            return new Problem(
                    Fault.UPSTREAM_NOT_A_LIST, reason + ". Set the route's items to where the rows are" + found);
        }
    }
}
