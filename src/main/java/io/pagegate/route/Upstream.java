package io.pagegate.route;

import io.pagegate.http.Headers;
import io.pagegate.http.Url;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a service is and how to talk to it.
 *
 * @param headers set on each request
 * @param preserveHost whether it gets the client's {@code Host} in place of its own
 */
public record Upstream(
        Url url,
        Duration timeout,
        long maxBody,
        int maxFetches,
        int maxWaiting,
        Headers headers,
        boolean preserveHost,
        Trust trust) {

    /** Certificates and a key as PEM text. With no {@code ca}, the JVM's own authorities are trusted. */
    public record Trust(
            @Nullable String ca,
            @Nullable String clientCert,
            @Nullable String clientKey) {
        public static final Trust DEFAULT = new Trust(null, null, null);

        @Override
        public String toString() {
            return "Trust";
        }
    }

    public Upstream withHeaders(Headers others) {
        return new Upstream(url, timeout, maxBody, maxFetches, maxWaiting, others, preserveHost, trust);
    }

    /** The headers may hold secrets, so they are left out. */
    @Override
    public String toString() {
        return url.origin() + url.prefix();
    }
}
