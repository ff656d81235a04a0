package io.pagegate.cache;

import io.pagegate.http.Headers;
import io.pagegate.snapshot.Bytes;

/** An upstream's answer that is not a list, and goes to the client as it is. */
public final class Relayed extends RuntimeException {
    private final int status;
    private final Headers headers;
    private final Bytes body;

    public Relayed(int status, Headers headers, Bytes body) {
        super("the upstream answered " + status, null, false, false);
        this.status = status;
        this.headers = headers;
        this.body = body;
    }

    public int status() {
        return status;
    }

    public Headers headers() {
        return headers;
    }

    public Bytes body() {
        return body;
    }

    /** Whether it says that the upstream is in trouble, and nothing about this caller's right to the list. */
    boolean isPassing() {
        return status >= 500 || status == 408 || status == 429;
    }

    Relayed withoutCookies() {
        return new Relayed(status, headers.filter(line -> !line.is("set-cookie")), body);
    }
}
