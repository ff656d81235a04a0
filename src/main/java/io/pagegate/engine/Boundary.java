package io.pagegate.engine;

import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.query.Sort;
import io.pagegate.snapshot.FieldPath;
import io.pagegate.snapshot.FieldReader;
import io.pagegate.snapshot.Snapshot;
import io.pagegate.snapshot.Value;
import java.util.ArrayList;
import java.util.List;

/** Reads what places a row in an order: its sort values, and last its id. For one thread. */
final class Boundary {
    private static final String KIND_LETTERS = "0bntao";

    private final List<Ranks.Of> keys = new ArrayList<>();
    private final List<FieldReader> readers = new ArrayList<>();

    Boundary(Names names, Sort sort, Snapshot snapshot) {
        sort.keys().forEach(key -> keys.add(names.ranksOf(key.field())));
        keys.add(names.idRanks());
        keys.forEach(key ->
                readers.add(new FieldReader(snapshot, FieldPath.of(key.field().path()))));
    }

    List<Ranks.Of> keys() {
        return keys;
    }

    Value read(int key, int row) {
        Value value = readers.get(key).read(row);
        if (keys.get(key).field().present()) {
            return readers.get(key).isFilled() ? Value.TRUE : Value.FALSE;
        }
        return value;
    }

    /** A row's values as a cursor holds them: a letter for the type, then the text. */
    @SuppressWarnings("EnumOrdinal")
    List<String> encode(int row) {
        List<String> encoded = new ArrayList<>(keys.size());
        for (int key = 0; key < keys.size(); key++) {
            Value value = read(key, row);
            encoded.add(KIND_LETTERS.charAt(value.kind().ordinal()) + value.text());
        }
        return encoded;
    }

    static Value decode(String encoded) {
        int kind = encoded.isEmpty() ? -1 : KIND_LETTERS.indexOf(encoded.charAt(0));
        if (kind < 0 || (encoded.startsWith("n") && !Decimals.isNumber(encoded.substring(1)))) {
            throw new Problem(Fault.INVALID_CURSOR, "This is not a cursor that a page gave");
        }
        return new Value(List.of(Value.Kind.values()).get(kind), encoded.substring(1));
    }
}
