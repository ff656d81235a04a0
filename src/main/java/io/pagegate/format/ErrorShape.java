package io.pagegate.format;

import org.jspecify.annotations.Nullable;

/**
 * How a format reports a fault.
 *
 * @param notFoundBody the body of a 404 for a page that does not exist, where that differs
 * @param sizeTooSmall the format's own words for that fault, if it has any
 * @param sizeTooLarge likewise
 */
public record ErrorShape(
        Template body,
        String contentType,
        @Nullable Template notFoundBody,
        @Nullable String sizeTooSmall,
        @Nullable String sizeTooLarge) {}
