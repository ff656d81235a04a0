package io.pagegate.cache;

import static java.util.Objects.requireNonNull;

import io.pagegate.http.Headers;
import io.pagegate.snapshot.Snapshot;
import io.vertx.core.AsyncResult;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/**
 * Shares fetches. A list has at most one running and one queued: a request joins the running one only if no write has
 * ended since that began, and all others share the next.
 */
final class Flights {
    private final Budget budget;
    private final Store store;
    private final Slots slots;
    private final Generations generations;
    private final Workers workers;
    private final Landing landing;

    Flights(Budget budget, Store store, Slots slots, Generations generations, Workers workers, Landing landing) {
        this.budget = budget;
        this.store = store;
        this.slots = slots;
        this.generations = generations;
        this.workers = workers;
        this.landing = landing;
    }

    /** Waits for a fetch. Call it with the budget's lock. */
    void join(ListKey key, Flight.Waiter waiter) {
        Lookup lookup = waiter.lookup();
        Slot slot = slots.find(key);
        if (slot == null) {
            slot = slots.add(newSlot(key, lookup));
        }
        Flight running = slot.running;
        if (running == null) {
            Flight flight = new Flight(lookup);
            flight.add(waiter);
            start(slot, flight);
        } else if (running.generation == slot.watch.read()
                && !lookup.policy().ttl().isZero()) {
            running.add(waiter);
        } else {
            if (slot.queued == null) {
                slot.queued = new Flight(lookup);
            }
            slot.queued.add(waiter);
        }
    }

    /** Fetches for one request alone, and keeps nothing. Call it with the budget's lock. */
    void fetchAlone(ListKey key, Flight.Waiter waiter) {
        Slot slot = newSlot(key, waiter.lookup());
        slot.removed = true;
        Flight flight = new Flight(waiter.lookup());
        flight.add(waiter);
        start(slot, flight);
    }

    /** Refreshes a list that is being served stale. Call it with the budget's lock. */
    void refresh(Slot slot, Lookup lookup) {
        if (slot.running == null && !slot.removed) {
            start(slot, new Flight(lookup));
        }
    }

    private Slot newSlot(ListKey key, Lookup lookup) {
        return new Slot(
                key,
                lookup.request().source(),
                generations.watch(lookup.request().source(), key.path()));
    }

    private void start(Slot slot, Flight flight) {
        slot.running = flight;
        slot.policy = flight.cause.policy();
        flight.generation = slot.watch.read();
        Version known = slot.current;
        Headers validators = known == null ? Headers.NONE : validators(known, flight.generation);
        // A 304 needs the version that it confirms, so that one must not be dropped meanwhile.
        Version confirmable = known == null || validators.lines().isEmpty() ? null : known;
        if (confirmable != null) {
            store.held(confirmable.stored());
        }
        Lease lease = budget.leaseForFetch();
        flight.cause
                .fetcher()
                .fetch(flight.cause.request(), validators, lease)
                .compose(fetched -> arrive(fetched, confirmable, lease))
                .onComplete(result -> end(slot, flight, result, lease, confirmable));
    }

    /** A date counts whole seconds, so after a write it could confirm rows from just before it. */
    private static Headers validators(Version known, long generation) {
        Headers all = known.headers().validators();
        return known.generation() == generation ? all : all.filter(line -> line.is("if-none-match"));
    }

    private Future<Landing.Arrival> arrive(Fetcher.Fetched fetched, @Nullable Version confirmable, Lease lease) {
        Snapshot snapshot = fetched.snapshot();
        if (snapshot == null) {
            Version known = requireNonNull(confirmable, "a 304 answers only a conditional request");
            KeptHeaders headers = known.headers().updatedBy(fetched.headers());
            return Future.succeededFuture(new Landing.Arrival(store.held(known.stored()), headers, fetched.headers()));
        }
        return workers.run(() -> new Landing.Arrival(
                store.intern(snapshot, lease), KeptHeaders.of(fetched.headers()), fetched.headers()));
    }

    private void end(
            Slot slot, Flight flight, AsyncResult<Landing.Arrival> result, Lease lease, @Nullable Version confirmable) {
        synchronized (budget) {
            budget.close(lease);
            Landing.Unserved unserved = result.succeeded()
                    ? landing.succeed(slot, flight, result.result())
                    : landing.fail(slot, flight, result.cause());
            if (confirmable != null) {
                store.release(confirmable.stored());
            }
            Flight next = slot.queued;
            slot.running = null;
            slot.queued = null;
            if (next != null) {
                start(slot, next);
            } else if (slot.current == null && slot.failure == null) {
                slots.clear(slot);
            }
            unserved.waiters().forEach((waiter, key) -> {
                if (unserved.alone()) {
                    fetchAlone(key, waiter);
                } else {
                    join(key, waiter);
                }
            });
            budget.makeRoom(0);
        }
    }
}
