package io.pagegate.snapshot;

/** Where a value lies in a body. */
public record Span(int start, int end) {}
