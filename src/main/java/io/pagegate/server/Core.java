package io.pagegate.server;

import static java.util.Objects.requireNonNull;

import io.pagegate.cache.Fetcher;
import io.pagegate.cache.ListCache;
import io.pagegate.cache.Peers;
import io.pagegate.cache.Workers;
import io.pagegate.config.Settings;
import io.pagegate.event.Events;
import io.pagegate.listing.Errors;
import io.pagegate.listing.Listing;
import io.pagegate.listing.Lists;
import io.pagegate.listing.Verdicts;
import io.pagegate.telemetry.Metrics;
import io.pagegate.upstream.FetchGates;
import io.pagegate.upstream.ListFetcher;
import io.vertx.core.Context;
import java.util.concurrent.atomic.AtomicReference;

/**
 * What all event loops of one node share.
 *
 * @param settings swapped whole by a reload; a request reads it once
 */
public record Core(
        AtomicReference<Settings> settings,
        ListCache cache,
        Peers peers,
        Workers workers,
        FetchGates gates,
        Verdicts verdicts,
        Errors errors,
        Metrics metrics,
        Events events) {

    public Settings current() {
        return requireNonNull(settings.get());
    }

    /** The request path for one event loop. */
    Listing listingFor(Context context) {
        Fetcher fetcher = new ListFetcher(context, gates, workers, errors.cors(), events);
        return new Listing(new Lists(cache, peers, fetcher), verdicts, errors, events);
    }
}
