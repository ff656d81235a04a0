package io.pagegate.conformance;

import io.pagegate.document.Node;
import io.pagegate.http.Headers;
import io.pagegate.http.Url;
import org.jspecify.annotations.Nullable;

/**
 * One request and its answer.
 *
 * @param extra the headers that a check added to the user's own
 * @param json null if the body is not JSON
 * @param excerpt the start of the body
 */
record Exchange(
        String method,
        Url url,
        Headers extra,
        int status,
        Headers headers,
        @Nullable Node json,
        String excerpt) {
    String outcome() {
        return excerpt.isEmpty() ? "status " + status : "status " + status + ", " + excerpt;
    }
}
