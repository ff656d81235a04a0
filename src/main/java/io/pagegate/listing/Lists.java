package io.pagegate.listing;

import io.pagegate.cache.Fetcher;
import io.pagegate.cache.ListCache;
import io.pagegate.cache.ListRequest;
import io.pagegate.cache.Lookup;
import io.pagegate.cache.Peers;
import io.pagegate.cache.Served;
import io.pagegate.http.QueryString;
import io.pagegate.route.ListSource;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** Gets a caller's lists, after hearing what other nodes have written. */
public record Lists(ListCache cache, Peers peers, Fetcher fetcher) {
    /** The route's own list, in the version that a walk asks for if that is still kept. */
    Future<Served> get(Visit visit, QueryString query, @Nullable String snapshot) {
        return get(visit, visit.route().source(), visit.incoming().rawPath(), query, snapshot);
    }

    Future<Served> get(Visit visit, ListSource source, String path, QueryString query, @Nullable String snapshot) {
        ListRequest request =
                new ListRequest(source, path, query, visit.incoming().caller());
        Future<Served> list = Steps.then(
                peers.catchUp(source.name()),
                caughtUp -> cache.get(new Lookup(request, snapshot, fetcher, peers.isInTouch())));
        return Steps.then(list, served -> Future.succeededFuture(visit.using(served)));
    }
}
