package io.pagegate.engine;

import io.pagegate.snapshot.RowAnnotations;
import io.pagegate.snapshot.Snapshot;

/** superjson's type notes, as an index. */
public record Annotations(RowAnnotations notes) implements Index {
    /** Reads them from beside the list. */
    public record Of() implements Recipe<Annotations> {
        @Override
        public Annotations build(Snapshot snapshot, Indexes indexes) {
            return new Annotations(RowAnnotations.read(snapshot, indexes.scratch()));
        }
    }

    @Override
    public long footprint() {
        return notes.footprint();
    }
}
