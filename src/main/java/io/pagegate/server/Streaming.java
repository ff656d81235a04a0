package io.pagegate.server;

import io.pagegate.cache.Workers;
import io.pagegate.dialect.Body;
import io.pagegate.event.Event;
import io.pagegate.event.Events;
import io.pagegate.snapshot.ByteArray;
import io.pagegate.upstream.Hangup;
import io.pagegate.upstream.Watchdog;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import java.time.Duration;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A large body on its way out. Workers write it piece by piece, and only as fast as the client takes it. */
final class Streaming {
    private static final int PIECE = 128 << 10;

    private record Piece(Buffer bytes, boolean last) {}

    private final HttpServerRequest request;
    private final HttpServerResponse response;
    private final Body body;
    private final @Nullable Gzip gzip;
    private final Workers workers;
    private final Watchdog watchdog;
    private final Duration writeTimeout;
    private final Events events;
    private final IntConsumer done;
    private boolean working;
    private boolean over;

    Streaming(
            HttpServerRequest request,
            Body body,
            boolean gzipped,
            Workers workers,
            Watchdog watchdog,
            Duration writeTimeout,
            Events events,
            IntConsumer done) {
        this.request = request;
        this.response = request.response();
        this.body = body;
        this.gzip = gzipped ? new Gzip() : null;
        this.workers = workers;
        this.watchdog = watchdog;
        this.writeTimeout = writeTimeout;
        this.events = events;
        this.done = done;
    }

    void start() {
        if (request.method().equals(HttpMethod.HEAD)) {
            response.end();
            finish(response.getStatusCode());
            return;
        }
        response.closeHandler(closed -> finish(Event.CLIENT_LEFT));
        response.drainHandler(drained -> next());
        next();
    }

    private void next() {
        if (working || over) {
            return;
        }
        working = true;
        watchdog.stop();
        workers.run(this::writePiece).onComplete(piece -> {
            working = false;
            if (over) {
                closeGzip();
            } else if (piece.succeeded()) {
                send(piece.result());
            } else {
                events.report(new Event.Crashed(piece.cause()));
                finish(500);
                response.reset(Hangup.INTERNAL_ERROR);
            }
        });
    }

    private Piece writePiece() {
        ByteArray out = new ByteArray(PIECE + (PIECE >> 3));
        boolean last = !body.writeSome(out, PIECE);
        return new Piece(
                gzip == null
                        ? Buffer.buffer(out.length()).appendBytes(out.array(), 0, out.length())
                        : gzip.compress(out, last),
                last);
    }

    private void send(Piece piece) {
        boolean unmeasured = !response.headers().contains(HttpHeaders.CONTENT_LENGTH);
        if (piece.last()) {
            boolean endsByClosing = unmeasured && response.headWritten() && request.version() == HttpVersion.HTTP_1_0;
            response.end(piece.bytes()).onComplete(sent -> {
                if (endsByClosing) {
                    request.connection().close();
                }
            });
            finish(response.getStatusCode());
            return;
        }
        if (unmeasured && !response.headWritten()) {
            response.setChunked(true);
        }
        if (piece.bytes().length() > 0) {
            response.write(piece.bytes());
        }
        if (response.writeQueueFull()) {
            watchdog.expect(writeTimeout, () -> {
                Hangup.now(request);
                finish(Event.CLIENT_LEFT);
            });
        } else {
            next();
        }
    }

    private void finish(int status) {
        if (!over) {
            over = true;
            watchdog.stop();
            if (!working) {
                closeGzip();
            }
            done.accept(status);
        }
    }

    private void closeGzip() {
        if (gzip != null) {
            gzip.close();
        }
    }
}
