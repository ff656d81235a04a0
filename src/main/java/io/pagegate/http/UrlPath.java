package io.pagegate.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/** A path in the one form that routes and invalidation compare: unreserved escapes decoded, no trailing slash. */
public record UrlPath(List<String> segments) {
    public static UrlPath of(String raw) {
        String path = Percent.normalize(raw, escaped -> Percent.isUnreserved(escaped));
        int limit = path.endsWith("/") ? path.length() - 1 : path.length();
        List<String> segments = new ArrayList<>(4);
        int start = path.startsWith("/") ? 1 : 0;
        while (start <= limit && limit > 0) {
            int slash = path.indexOf('/', start);
            int end = slash < 0 ? limit : slash;
            segments.add(path.substring(start, end));
            start = end + 1;
        }
        return new UrlPath(segments);
    }

    /** A path that a person wrote, as a client would send it. */
    public static String escaped(String written) {
        StringBuilder out = new StringBuilder();
        for (byte each : written.getBytes(UTF_8)) {
            Percent.append(out, each & 0xFF, each > ' ');
        }
        return out.toString();
    }

    /** What a lenient server takes this path for: without empty and dot segments. */
    public UrlPath resolved() {
        List<String> kept = new ArrayList<>();
        for (String segment : segments) {
            if (segment.equals("..")) {
                if (!kept.isEmpty()) {
                    kept.remove(kept.size() - 1);
                }
            } else if (!segment.isEmpty() && !segment.equals(".")) {
                kept.add(segment);
            }
        }
        return new UrlPath(kept);
    }

    @Override
    public String toString() {
        return "/" + String.join("/", segments);
    }
}
