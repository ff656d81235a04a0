package io.pagegate.engine;

import io.pagegate.query.Field;
import io.pagegate.snapshot.Column;
import io.pagegate.snapshot.Snapshot;

/** A field's values, with how to read them. */
record TypedColumn(Column column, Typing typing) implements Index {
    record Of(Field field) implements Recipe<TypedColumn> {
        @Override
        public TypedColumn build(Snapshot snapshot, Indexes indexes) {
            Column column = Column.read(snapshot, field.path(), field.present(), indexes.scratch());
            return new TypedColumn(column, Typing.of(field, column));
        }
    }

    @Override
    public long footprint() {
        return column.footprint();
    }
}
