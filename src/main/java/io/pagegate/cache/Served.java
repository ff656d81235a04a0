package io.pagegate.cache;

import io.pagegate.engine.Index;
import io.pagegate.engine.Recipe;
import io.pagegate.event.CacheResult;
import io.pagegate.http.Headers;
import io.pagegate.snapshot.Snapshot;
import io.vertx.core.Future;
import java.util.concurrent.TimeUnit;

/** A list in the hands of one request, on one thread. */
public final class Served {
    private final Store store;
    private final Indexer indexer;
    private final Stored stored;
    private final KeptHeaders headers;
    private final CacheResult result;
    private final long ageNanos;
    private final Headers cookies;
    private boolean held;

    /** How a list came to be served. */
    record How(CacheResult result, long ageNanos, Headers cookies) {}

    Served(Store store, Indexer indexer, Stored stored, KeptHeaders headers, How how) {
        this.store = store;
        this.indexer = indexer;
        this.stored = stored;
        this.headers = headers;
        this.result = how.result();
        this.ageNanos = how.ageNanos();
        this.cookies = how.cookies();
    }

    public Snapshot snapshot() {
        return stored.snapshot;
    }

    public KeptHeaders headers() {
        return headers;
    }

    public CacheResult result() {
        return result;
    }

    public long ageSeconds() {
        return TimeUnit.NANOSECONDS.toSeconds(ageNanos);
    }

    /** The upstream's {@code Set-Cookie} lines, if this request caused the fetch. */
    public Headers cookies() {
        return cookies;
    }

    /** An index of the list: at once if it is kept, and otherwise when a worker has built it. */
    public <T extends Index> Future<T> index(Recipe<T> recipe) {
        T kept = stored.find(recipe);
        if (kept != null) {
            return Future.succeededFuture(kept);
        }
        hold();
        return indexer.build(stored, recipe);
    }

    /** Keeps the list in the budget until {@link #release()}, for a request that will use it for a while. */
    public void hold() {
        if (!held) {
            held = true;
            store.held(stored);
        }
    }

    public void release() {
        if (held) {
            held = false;
            store.release(stored);
        }
    }
}
