package io.pagegate.query;

/** The stretch of the selected rows that is wanted. Every dialect's way to give a position becomes one of these. */
public sealed interface Window {
    /** At most {@code size} rows after the first {@code offset}, which may lie beyond the end. */
    record At(long offset, int size) implements Window {}

    /** At most {@code size} rows on the side of the cursor that it faces. */
    record From(Cursor cursor, int size) implements Window {}

    /** Every row. */
    record Whole() implements Window {}
}
