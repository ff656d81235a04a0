package io.pagegate.route;

import java.time.Duration;
import java.util.Set;

/** How long a route's lists are kept, and who may share one. */
public record CachePolicy(
        Duration ttl,
        Duration staleWhileRevalidate,
        Duration staleIfError,
        Duration keepSnapshots,
        LostSnapshot lostSnapshot,
        Sharing sharing) {

    /** The answer to a page of a version that is gone. */
    public enum LostSnapshot {
        CURRENT,
        REFUSE
    }

    /** Whose list it is. */
    public enum Scope {
        CALLER,
        SHARED
    }

    /** What is left out of a list's key. Header names are in lower case. */
    public record Sharing(
            Scope scope, Set<String> ignoredHeaders, Set<String> ignoredParams, Set<String> ignoredCookies) {}

    public CachePolicy withSharing(Sharing other) {
        return new CachePolicy(ttl, staleWhileRevalidate, staleIfError, keepSnapshots, lostSnapshot, other);
    }
}
