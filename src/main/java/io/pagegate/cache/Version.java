package io.pagegate.cache;

/**
 * A list as one caller was given it.
 *
 * @param fetchedAt when its fetch ended, in the cache's nanoseconds
 * @param generation the sum of its write counters before its fetch began
 */
record Version(Stored stored, KeptHeaders headers, long fetchedAt, long generation) {
    String id() {
        return stored.snapshot.id();
    }
}
