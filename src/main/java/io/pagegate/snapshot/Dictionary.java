package io.pagegate.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives each distinct value a code, counting up from null's. */
final class Dictionary {
    private static final int VALUE_OVERHEAD = 72;
    private static final int ENTRY_OVERHEAD = 56;

    private final Tab tab;
    private final List<Value> values = new ArrayList<>(List.of(Value.NULL));
    // Keyed by strings, which are comparable, so that colliding values cannot make a lookup linear.
    private final Map<Value.Kind, Map<String, Integer>> codes = new EnumMap<>(Value.Kind.class);
    private long footprint;

    Dictionary(Allowance allowance) {
        this.tab = new Tab(allowance);
        for (Value.Kind kind : Value.Kind.values()) {
            codes.put(kind, new HashMap<>());
        }
    }

    int codeOf(Value value) {
        if (value.kind() == Value.Kind.NULL) {
            return Column.NULL_CODE;
        }
        Integer known = requireNonNull(codes.get(value.kind())).putIfAbsent(value.text(), values.size());
        if (known != null) {
            return known;
        }
        long bytes = VALUE_OVERHEAD + Tab.sizeOf(value.text());
        tab.add(bytes + ENTRY_OVERHEAD);
        footprint += bytes;
        values.add(value);
        return values.size() - 1;
    }

    List<Value> values() {
        return values;
    }

    long footprint() {
        return footprint;
    }
}
