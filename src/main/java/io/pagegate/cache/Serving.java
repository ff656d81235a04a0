package io.pagegate.cache;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Ticker;

/** Hands a version to a request. */
record Serving(Store store, Indexer indexer, Ticker ticker) {
    /** A walk gets the rows that it began with, under the headers that the upstream gave last. */
    Served serve(Slot slot, Version current, Lookup lookup, Served.How how) {
        String wanted = lookup.snapshot();
        Version walked = wanted == null || wanted.equals(current.id()) ? null : slot.find(wanted, ticker.read());
        return new Served(store, indexer, requireNonNullElse(walked, current).stored(), current.headers(), how);
    }
}
