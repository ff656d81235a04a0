package io.pagegate.engine;

import io.pagegate.snapshot.Attachment;
import io.pagegate.snapshot.ByteSink;
import io.pagegate.snapshot.FieldPath;
import io.pagegate.snapshot.FieldReader;
import io.pagegate.snapshot.IntList;
import io.pagegate.snapshot.Snapshot;
import io.pagegate.snapshot.Tab;
import io.pagegate.snapshot.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The rows of a list by the value of one field. A number finds the same digits as text, since services mix them. */
public final class JoinIndex implements Index {
    private static final int ENTRY_OVERHEAD = 120;

    private final Map<String, int[]> rowsByKey;
    private final long footprint;

    /** Indexes the field at this dotted path. */
    public record Of(String path) implements Recipe<JoinIndex> {
        @Override
        public JoinIndex build(Snapshot snapshot, Indexes indexes) {
            FieldReader reader = new FieldReader(snapshot, FieldPath.of(path));
            Tab tab = new Tab(indexes.scratch());
            Map<String, IntList> lists = new HashMap<>();
            for (int row = 0; row < snapshot.size(); row++) {
                for (String key : keysOf(reader, row)) {
                    tab.add(Integer.BYTES + (lists.containsKey(key) ? 0 : ENTRY_OVERHEAD + Tab.sizeOf(key)));
                    lists.computeIfAbsent(key, unused -> new IntList(indexes.scratch()))
                            .add(row);
                }
            }
            indexes.scratch().reserve(tab.total());
            Map<String, int[]> rowsByKey = new HashMap<>();
            lists.forEach((key, rows) -> rowsByKey.put(key, rows.toArray()));
            return new JoinIndex(rowsByKey, tab.total());
        }
    }

    private JoinIndex(Map<String, int[]> rowsByKey, long footprint) {
        this.rowsByKey = rowsByKey;
        this.footprint = footprint;
    }

    /**
     * Attaches rows of the indexed list to rows of another. For one thread.
     *
     * @param many whether to attach every match as an array, and not the first match or null
     */
    public Attachment attachment(String name, Snapshot indexed, Snapshot local, String localPath, boolean many) {
        FieldReader reader = new FieldReader(local, FieldPath.of(localPath));
        return new Attachment() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public void write(int row, ByteSink sink) {
                IntStream matches = keysOf(reader, row).stream()
                        .flatMapToInt(key -> Arrays.stream(rowsByKey.getOrDefault(key, new int[0])));
                if (many) {
                    writeAll(matches.distinct().toArray(), indexed, sink);
                } else {
                    matches.findFirst()
                            .ifPresentOrElse(match -> indexed.writeRow(match, sink), () -> sink.write("null"));
                }
            }
        };
    }

    @Override
    public long footprint() {
        return footprint;
    }

    private static void writeAll(int[] rows, Snapshot snapshot, ByteSink sink) {
        sink.write('[');
        for (int index = 0; index < rows.length; index++) {
            if (index > 0) {
                sink.write(',');
            }
            snapshot.writeRow(rows[index], sink);
        }
        sink.write(']');
    }

    private static List<String> keysOf(FieldReader reader, int row) {
        Value value = reader.read(row);
        List<String> keys = new ArrayList<>(1);
        for (Value each : value.kind() == Value.Kind.ARRAY ? reader.elements() : List.of(value)) {
            if (each.isScalar()) {
                boolean fraction = each.kind() == Value.Kind.NUMBER
                        && each.text().indexOf('.') >= 0
                        && Decimals.isPlain(each.text());
                keys.add(fraction ? each.text().replaceFirst("\\.?0*+$", "") : each.text());
            }
        }
        return keys;
    }
}
