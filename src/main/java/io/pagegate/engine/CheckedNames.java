package io.pagegate.engine;

import io.pagegate.query.Projection;
import io.pagegate.snapshot.FieldPath;
import io.pagegate.snapshot.FieldReader;
import io.pagegate.snapshot.Snapshot;

/** Proof that some row has each name that a projection selects. */
public record CheckedNames() implements Index {
    record Of(Names names, Projection projection) implements Recipe<CheckedNames> {
        @Override
        public CheckedNames build(Snapshot snapshot, Indexes indexes) {
            for (String name : projection.select()) {
                if (projection.includes().contains(name.split("\\.", 2)[0])) {
                    continue;
                }
                FieldReader reader = new FieldReader(snapshot, FieldPath.of(name));
                for (int row = 0; row < snapshot.size() && !reader.everFound(); row++) {
                    reader.read(row);
                }
                names.requireKnown(name, reader.everFound(), snapshot, projection.parameter());
            }
            return new CheckedNames();
        }

        @Override
        public boolean isView() {
            return true;
        }

        @Override
        public long footprint() {
            return 512
                    + projection.select().stream()
                            .mapToLong(name -> 64 + 2L * name.length())
                            .sum();
        }
    }

    @Override
    public long footprint() {
        return 0;
    }
}
