package io.pagegate.engine;

import io.pagegate.query.Field;
import io.pagegate.query.FieldType;
import io.pagegate.snapshot.Allowance;
import io.pagegate.snapshot.Column;
import io.pagegate.snapshot.RowContents;
import io.pagegate.snapshot.Snapshot;
import io.pagegate.snapshot.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a list's rows show about their fields, for writing a config and for labelling a table. */
public record Profile(List<Profile.Entry> fields) {
    private static final int MAX_FIELDS = 60;

    /**
     * @param type null for text or several types
     * @param unique whether every row has a value of its own
     * @param sample one of its values, as text
     * @param pattern for dates with slashes, the pattern that they follow or, if ambiguous, may follow
     */
    public record Entry(
            String name,
            @Nullable FieldType type,
            boolean unique,
            String sample,
            @Nullable String pattern,
            boolean ambiguous) {}

    public static Profile of(Snapshot snapshot) {
        List<Entry> entries = new ArrayList<>();
        for (String name : new RowContents(snapshot).fieldNames(MAX_FIELDS)) {
            Column column = Column.read(snapshot, name, false, Allowance.UNLIMITED);
            Optional<Value> sample = column.values().stream()
                    .filter(value -> value.isScalar() && !value.isBlank())
                    .findFirst();
            if (sample.isPresent() && !column.values().contains(Value.ARRAY)) {
                entries.add(entry(name, column, sample.get().text()));
            }
        }
        return new Profile(entries);
    }

    private static Entry entry(String name, Column column, String sample) {
        Typing typing = Typing.of(Field.plain(name), column);
        boolean unique = column.values().size() == column.size() + 1;
        String pattern = null;
        if (typing.type() == FieldType.TIMESTAMP
                && sample.matches("\\d\\d?/\\d\\d?/\\d{4}( \\d\\d:\\d\\d(:\\d\\d)?)?")) {
            String date = typing.dates().slashes() == Dates.Slashes.MONTH_FIRST ? "MM/dd/yyyy" : "dd/MM/yyyy";
            boolean padded = column.values().stream()
                    .allMatch(value -> value.isBlank() || value.text().matches("\\d\\d/\\d\\d/.*"));
            pattern = (padded ? date : date.replace("MM", "M").replace("dd", "d"))
                    + (sample.contains(":") ? "[ HH:mm[:ss]]" : "");
        }
        return new Entry(name, typing.type(), unique, sample, pattern, typing.ambiguous());
    }
}
