package io.pagegate.cache;

import io.pagegate.route.ListSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the cache has learned about each source of lists. */
final class Lessons {
    record Learned(KeyRule keys, MissAdviser adviser) {}

    private final Map<String, Learned> byIdentity = new ConcurrentHashMap<>();

    Learned of(ListSource source) {
        Learned known = byIdentity.get(source.identity());
        return known != null
                ? known
                : byIdentity.computeIfAbsent(
                        source.identity(), unused -> new Learned(new KeyRule(), new MissAdviser()));
    }

    ListKey keyOf(ListRequest request) {
        return of(request.source()).keys().keyOf(request);
    }
}
