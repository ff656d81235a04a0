package io.pagegate.snapshot;

/** Something to add to each row under a name, such as its related rows. */
public interface Attachment {
    String name();

    /** Writes the JSON value for a row. */
    void write(int row, ByteSink sink);
}
