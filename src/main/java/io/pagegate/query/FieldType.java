package io.pagegate.query;

/** A type that a route can declare for a field, in place of inference. */
public enum FieldType {
    TEXT,
    NUMBER,
    BOOLEAN,
    TIMESTAMP
}
