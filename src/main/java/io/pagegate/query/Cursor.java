package io.pagegate.query;

/** A place between two rows of one walk. */
public record Cursor(String snapshot) {}
