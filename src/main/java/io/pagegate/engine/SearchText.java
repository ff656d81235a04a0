package io.pagegate.engine;

import io.pagegate.snapshot.FieldPath;
import io.pagegate.snapshot.FieldReader;
import io.pagegate.snapshot.RowContents;
import io.pagegate.snapshot.Snapshot;
import io.pagegate.snapshot.Tab;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/** The searched text of each row, folded once so that a search is only a scan. */
final class SearchText implements Index {
    private static final int STRING_OVERHEAD = 48;

    private final String[] rows;
    private final long footprint;

    /** @param fields where to look; with none, in every string of a row */
    record Of(Names names, List<String> fields, String parameter) implements Recipe<SearchText> {
        @Override
        public SearchText build(Snapshot snapshot, Indexes indexes) {
            RowContents contents = new RowContents(snapshot);
            List<FieldReader> readers = fields.stream()
                    .map(name -> new FieldReader(
                            snapshot, FieldPath.of(names.field(name).path())))
                    .toList();
            Tab tab = new Tab(indexes.scratch());
            String[] rows = new String[snapshot.size()];
            StringBuilder text = new StringBuilder();
            // No word holds a line break, so none can match across two values.
            Consumer<String> append = value -> text.append(Folding.fold(value)).append('\n');
            for (int row = 0; row < rows.length; row++) {
                text.setLength(0);
                if (readers.isEmpty()) {
                    contents.forEachText(row, append);
                }
                for (FieldReader reader : readers) {
                    append.accept(reader.read(row).text());
                    reader.elements().forEach(element -> append.accept(element.text()));
                }
                rows[row] = text.toString();
                tab.add(STRING_OVERHEAD + Tab.sizeOf(rows[row]));
            }
            for (int field = 0; field < readers.size(); field++) {
                names.requireKnown(fields.get(field), readers.get(field).everFound(), snapshot, parameter);
            }
            return new SearchText(rows, tab.total());
        }
    }

    private SearchText(String[] rows, long footprint) {
        this.rows = rows;
        this.footprint = footprint;
    }

    /** Clears the rows that lack any of the words. */
    void narrow(BitSet wanted, List<String> words) {
        for (String word : words) {
            String folded = Folding.fold(word);
            for (int row = wanted.nextSetBit(0); row >= 0; row = wanted.nextSetBit(row + 1)) {
                if (!rows[row].contains(folded)) {
                    wanted.clear(row);
                }
            }
        }
    }

    @Override
    public long footprint() {
        return footprint;
    }
}
