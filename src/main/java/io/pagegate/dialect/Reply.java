package io.pagegate.dialect;

import io.pagegate.http.Headers;

/** A response, ready to send. */
public record Reply(int status, Headers headers, Body body) {
    public Reply with(Headers more) {
        return new Reply(status, headers.plus(more), body);
    }
}
