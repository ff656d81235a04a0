package io.pagegate.cache;

import io.pagegate.event.CacheResult;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import java.util.ArrayList;
import java.util.List;

/** One fetch, and the requests that wait for it. Guarded by the budget. */
final class Flight {
    private static final int MAX_WAITERS = 10_000;

    /** One request. Its cookies are those of the answer, if it caused the fetch. */
    record Waiter(Lookup lookup, CacheResult result, Handover<Served> handover) {}

    final Lookup cause;
    final List<Waiter> waiters = new ArrayList<>();
    long generation;

    Flight(Lookup cause) {
        this.cause = cause;
    }

    void add(Waiter waiter) {
        if (waiters.size() < MAX_WAITERS) {
            waiters.add(waiter);
        } else {
            waiter.handover()
                    .fail(new Problem(
                            Fault.QUEUE_FULL, MAX_WAITERS + " requests already wait for this list; try again shortly"));
        }
    }
}
