package io.pagegate.server;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.util.AsciiString;
import io.pagegate.cache.Workers;
import io.pagegate.dialect.Body;
import io.pagegate.dialect.Reply;
import io.pagegate.event.Event;
import io.pagegate.event.Events;
import io.pagegate.http.Header;
import io.pagegate.http.Preferences;
import io.pagegate.snapshot.ByteArray;
import io.pagegate.upstream.Incoming;
import io.pagegate.upstream.Watchdog;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.internal.buffer.BufferInternal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.IntConsumer;

/** Sends replies on one event loop: a small one at once, and a large one as a {@link Streaming}. */
final class Responder {

    /** Compressing more than this would hold up the loop for over a millisecond. */
    private static final int SMALL_FOR_GZIP = 64 << 10;

    private static final DateTimeFormatter HTTP_DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    private static final AsciiString DATE = AsciiString.cached("Date");
    private static final AsciiString CONTENT_LENGTH = AsciiString.cached("Content-Length");

    private final Vertx vertx;
    private final Workers workers;
    private final InstantSource clock;
    private final Events events;
    private final Gzip gzip = new Gzip();
    private final ByteArray scratch = new ByteArray(16 << 10);
    private long dateSecond = -1;
    private AsciiString date = AsciiString.EMPTY_STRING;

    Responder(Vertx vertx, Workers workers, InstantSource clock, Events events) {
        this.vertx = vertx;
        this.workers = workers;
        this.clock = clock;
        this.events = events;
    }

    static boolean takesAWhile(Reply reply, Incoming incoming) {
        return !reply.body().isSmall() || (reply.body().length() > SMALL_FOR_GZIP && isGzipped(reply, incoming));
    }

    /** @param done told the status once the reply has been handed to the connection, or the client has left */
    void send(HttpServerRequest request, Incoming incoming, Reply reply, Duration writeTimeout, IntConsumer done) {
        HttpServerResponse response = request.response();
        if (response.closed()) {
            done.accept(Event.CLIENT_LEFT);
            return;
        }
        boolean gzipped = isGzipped(reply, incoming);
        MultiMap headers = response.setStatusCode(reply.status()).headers();
        for (Header line : reply.headers().lines()) {
            headers.add(line.name(), line.value());
        }
        headers.set(DATE, now());
        if (gzipped) {
            headers.add(HttpHeaders.CONTENT_ENCODING, "gzip");
        }
        if (takesAWhile(reply, incoming)) {
            if (!gzipped && reply.body().length() != Body.UNKNOWN_LENGTH) {
                headers.add(CONTENT_LENGTH, Long.toString(reply.body().length()));
            }
            new Streaming(request, reply.body(), gzipped, workers, new Watchdog(vertx), writeTimeout, events, done)
                    .start();
            return;
        }
        scratch.truncate(0);
        reply.body().writeSome(scratch, Integer.MAX_VALUE);
        Buffer zipped = gzipped ? gzip.compress(scratch, true) : null;
        if (reply.status() != 304 && reply.status() != 204) {
            headers.add(CONTENT_LENGTH, Integer.toString(zipped == null ? scratch.length() : zipped.length()));
        }
        if (incoming.method().equals("HEAD")) {
            response.end();
        } else if (zipped != null) {
            response.end(zipped);
        } else {
            endWithScratch(response);
        }
        done.accept(reply.status());
    }

    /** A pooled direct buffer goes to the socket as it is, and leaves no garbage. Vert.x does not release it. */
    private void endWithScratch(HttpServerResponse response) {
        ByteBuf pooled = ByteBufAllocator.DEFAULT.directBuffer(scratch.length());
        try {
            response.end(BufferInternal.buffer(pooled.writeBytes(scratch.array(), 0, scratch.length())))
                    .onComplete((sent, failure) -> pooled.release());
        } catch (RuntimeException e) {
            pooled.release();
            throw e;
        }
    }

    /** Only pages are compressed, since only they say that they vary by it. */
    private static boolean isGzipped(Reply reply, Incoming incoming) {
        return Preferences.acceptsGzip(incoming.received())
                && reply.status() == 200
                && reply.headers().first("pagination-snapshot") != null;
    }

    private AsciiString now() {
        long second = clock.millis() / 1_000;
        if (second != dateSecond) {
            dateSecond = second;
            date = AsciiString.cached(HTTP_DATE.format(Instant.ofEpochSecond(second)));
        }
        return date;
    }
}
