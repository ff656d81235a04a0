package io.pagegate.cache;

import com.github.benmanes.caffeine.cache.Ticker;
import io.pagegate.event.CacheResult;
import io.pagegate.event.Event;
import io.pagegate.event.Events;
import io.pagegate.http.Headers;
import io.pagegate.http.QueryString;
import io.pagegate.problem.Problem;
import io.pagegate.route.ListSource;
import io.pagegate.route.RouteTable;
import io.pagegate.snapshot.Snapshot;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The lists of every route and caller. One instance serves all event loops, and outlives reloads. */
public final class ListCache {
    /** What one route holds. */
    public record Holding(int lists, long rows, long bytes) {}

    private final Ticker ticker;
    private final Events events;
    private final Budget budget;
    private final Slots slots;
    private final Lessons lessons = new Lessons();
    private final Generations generations = new Generations();
    private final Serving serving;
    private final Flights flights;

    public ListCache(long memory, Workers workers, Ticker ticker, Events events) {
        this.ticker = ticker;
        this.events = events;
        this.budget = new Budget(memory);
        Store store = new Store(budget);
        this.slots = new Slots(budget, store, ticker, events);
        this.serving = new Serving(store, new Indexer(budget, store, workers), ticker);
        this.flights = new Flights(
                budget,
                store,
                slots,
                generations,
                workers,
                new Landing(store, slots, lessons, serving, ticker, events));
        budget.makeRoomWith(slots::dropOne);
    }

    /**
     * The caller's list: at once if it is kept, and otherwise on the caller's event loop when it has come. Whoever gets
     * one must {@link Served#release()} it.
     *
     * @return fails with a {@link Problem} or a {@link Relayed} answer
     */
    public Future<Served> get(Lookup asked) {
        Lessons.Learned learned = lessons.of(asked.request().source());
        ListKey key = learned.keys().keyOf(asked.request());
        Slot slot = slots.find(key);
        Lookup lookup = asked;
        String wanted = asked.snapshot();
        if (wanted != null && (slot == null || slot.find(wanted, ticker.read()) == null)) {
            Slot walked = slots.findWalk(key, wanted);
            if (walked != null) {
                key = walked.key;
                slot = slots.find(key);
                lookup = asFirstSent(asked, key);
            }
        }
        Future<Served> kept = slot == null ? null : reuse(slot, lookup, learned);
        return kept != null ? kept : fetch(key, lookup, learned);
    }

    /** Invalidates what a write may have changed, on this node. */
    public void invalidate(RouteTable.Touched touched) {
        generations.raise(touched.path());
        touched.named().forEach(generations::raise);
    }

    public void invalidate(String route) {
        generations.raise(route);
    }

    public void invalidateAll() {
        generations.raiseAll();
    }

    /** Drops every version of these routes' lists, and says how many lists there were. It is work for a worker. */
    public int purge(Set<String> routes) {
        routes.forEach(generations::raise);
        return forEach(slot -> routes.contains(slot.route), slots::clear);
    }

    /** Drops what has outlived every use, and the lists of sources that are gone. It is work for a worker. */
    public void sweep(List<ListSource> configured) {
        Set<String> identities = configured.stream().map(ListSource::identity).collect(Collectors.toSet());
        forEach(slot -> !identities.contains(slot.key.source()), slots::clear);
        forEach(slot -> identities.contains(slot.key.source()), slots::sweep);
    }

    public long bytesUsed() {
        return budget.used();
    }

    public long bytesAllowed() {
        return budget.limit();
    }

    /** What each route holds, with a copy that callers share counted once. It is work for a worker. */
    public Map<String, Holding> holdings() {
        Map<String, Holding> byRoute = new HashMap<>();
        Set<Stored> counted = new HashSet<>();
        for (Slot slot : slots.all()) {
            Version version = slot.current;
            if (version != null) {
                Snapshot snapshot = counted.add(version.stored()) ? version.stored().snapshot : Snapshot.empty();
                byRoute.merge(
                        slot.route,
                        new Holding(1, snapshot.size(), snapshot.bytes().length()),
                        (a, b) -> new Holding(a.lists() + b.lists(), a.rows() + b.rows(), a.bytes() + b.bytes()));
            }
        }
        return byRoute;
    }

    /** Null if the request must wait for a fetch. */
    private @Nullable Future<Served> reuse(Slot slot, Lookup lookup, Lessons.Learned learned) {
        Version version = slot.current;
        Slot.Failure failure = slot.failure;
        Freshness.Entry entry = slot.describe(version, ticker.read(), lookup.staleAllowed());
        Freshness.Decision decision = Freshness.decide(lookup.policy(), entry);
        if (decision.action() == Freshness.Action.REPEAT_FAILURE && failure != null) {
            events.report(new Event.CacheUsed(slot.route, decision.result()));
            return Future.failedFuture(failure.cause());
        }
        if (version == null || !decision.result().isReuse()) {
            return null;
        }
        learned.adviser().hit();
        events.report(new Event.CacheUsed(slot.route, decision.result()));
        Served served =
                serving.serve(slot, version, lookup, new Served.How(decision.result(), entry.age(), Headers.NONE));
        if (decision.action() == Freshness.Action.SERVE_AND_REFRESH) {
            synchronized (budget) {
                if (version.equals(slot.current)) {
                    flights.refresh(slot, lookup);
                }
            }
        }
        return Future.succeededFuture(served);
    }

    private Future<Served> fetch(ListKey key, Lookup lookup, Lessons.Learned learned) {
        Handover<Served> handover = new Handover<>();
        CacheResult result;
        synchronized (budget) {
            // A fetch may have ended since the look without a lock.
            Slot slot = slots.find(key);
            Future<Served> kept = slot == null ? null : reuse(slot, lookup, learned);
            if (kept != null) {
                return kept;
            }
            Freshness.Entry entry = slot == null
                    ? new Freshness.Entry(-1, false, false, true)
                    : slot.describe(slot.current, ticker.read(), false);
            result = Freshness.decide(lookup.policy(), entry).result();
            flights.join(key, new Flight.Waiter(lookup, result, handover));
        }
        String route = lookup.request().source().name();
        return handover.future()
                .andThen(end -> events.report(new Event.CacheUsed(
                        route, end.succeeded() ? end.result().result() : result)));
    }

    /** The lookup with the path and query that began the walk, so that a refresh asks the upstream the same thing. */
    private static Lookup asFirstSent(Lookup lookup, ListKey key) {
        ListRequest request = lookup.request();
        Set<String> ignored = request.source().cache().sharing().ignoredParams();
        QueryString query = QueryString.parse(key.query())
                .plus(request.query().params().stream()
                        .filter(param -> ignored.contains(param.name()))
                        .toList());
        return new Lookup(
                new ListRequest(request.source(), key.path(), query, request.caller()),
                lookup.snapshot(),
                lookup.fetcher(),
                lookup.staleAllowed());
    }

    private int forEach(Predicate<Slot> wanted, Consumer<Slot> action) {
        List<Slot> chosen = slots.all().stream().filter(wanted).toList();
        for (Slot slot : chosen) {
            synchronized (budget) {
                action.accept(slot);
            }
        }
        return chosen.size();
    }
}
