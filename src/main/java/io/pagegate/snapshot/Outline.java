package io.pagegate.snapshot;

import static java.util.Objects.requireNonNull;

import io.pagegate.document.Mapping;
import io.pagegate.document.Node;
import io.pagegate.document.Position;
import io.pagegate.document.Scalar;
import io.pagegate.document.Sequence;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One pass over a body that is an object. It notes each member and the rows of each array, at any path of objects. */
final class Outline {
    private static final int MAX_MEMBERS = 2_000;
    private static final int MAX_DEPTH = 8;
    private static final int MAX_VALUE_BYTES = 8_192;
    private static final int MEMBER_OVERHEAD = 400;

    private final Bytes bytes;
    private final JsonCursor cursor;
    private final Allowance allowance;
    private final Map<List<String>, Span> spans = new HashMap<>();
    private final Map<List<String>, int[]> arrays = new LinkedHashMap<>();
    private final Mapping root;
    private long footprint;
    private boolean complete = true;

    Outline(Bytes bytes, JsonCursor cursor, Allowance allowance) {
        this.bytes = bytes;
        this.cursor = cursor;
        this.allowance = allowance;
        this.root = readObject(List.of());
    }

    /** Steps over the array at the cursor, and gives the start and end of each element. */
    static int[] readRows(JsonCursor cursor, int depth, Allowance allowance) {
        IntList bounds = new IntList(allowance);
        for (boolean more = cursor.enter(); more; more = cursor.more(']')) {
            bounds.add(cursor.offset());
            cursor.skipValue(depth + 1);
            bounds.add(cursor.offset());
        }
        return bounds.toArray();
    }

    Mapping root() {
        return root;
    }

    /** False if the top object had more members than are noted, so that an array may have gone unseen. */
    boolean isComplete() {
        return complete;
    }

    Set<List<String>> arrayPaths() {
        return arrays.keySet();
    }

    boolean holdsObjects(List<String> path) {
        int[] bounds = arrays.get(path);
        return bounds != null && bounds.length > 0 && bytes.at(bounds[0]) == '{';
    }

    int rowCount(List<String> path) {
        return arrays.getOrDefault(path, new int[0]).length / 2;
    }

    /** The list at this path, which holds an array or null. */
    Snapshot snapshot(List<String> path) {
        Span items = requireNonNull(spans.get(path));
        Digest around = new Digest();
        bytes.copyTo(0, items.start(), around);
        bytes.copyTo(items.end(), bytes.length(), around);
        Envelope envelope = new Envelope(path, root, spans, around.value(), footprint);
        return new Snapshot(bytes, arrays.getOrDefault(path, new int[0]), envelope);
    }

    private Mapping readObject(List<String> parent) {
        Map<String, Mapping.Member> members = new LinkedHashMap<>();
        for (boolean more = cursor.enter(); more; more = cursor.more('}')) {
            int keyStart = cursor.offset();
            int keyEnd = cursor.key();
            // Nested objects get half of the room, so that a large lookup table cannot hide the top-level members.
            int room = parent.isEmpty() ? MAX_MEMBERS : MAX_MEMBERS / 2;
            boolean isArray = cursor.token() == '[';
            if (spans.size() >= (isArray ? 2 * room : room) || keyEnd - keyStart > MAX_VALUE_BYTES) {
                complete &= !(isArray && parent.isEmpty());
                cursor.skipValue(parent.size() + 1);
                continue;
            }
            String key = JsonStrings.decode(bytes, keyStart, keyEnd);
            List<String> path = new ArrayList<>(parent);
            path.add(key);
            int start = cursor.offset();
            members.put(key, new Mapping.Member(readValue(path), Position.NOWHERE));
            spans.put(path, new Span(start, cursor.offset()));
            charge(MEMBER_OVERHEAD + 2L * key.length());
        }
        return new Mapping(members, Position.NOWHERE);
    }

    private Node readValue(List<String> path) {
        int first = cursor.token();
        if (first == '[') {
            if (arrays.put(path, readRows(cursor, path.size(), allowance)) != null) {
                throw new Problem(Fault.UPSTREAM_BODY_INVALID, "The upstream's object has two arrays under one key");
            }
            return Sequence.of(List.of());
        }
        if (first == '{' && path.size() < MAX_DEPTH) {
            return readObject(path);
        }
        int start = cursor.offset();
        cursor.skipValue(path.size());
        if (first == '{' || cursor.offset() - start > MAX_VALUE_BYTES) {
            return Mapping.EMPTY;
        }
        charge(2L * (cursor.offset() - start));
        Value value = Value.read(bytes, start, cursor.offset());
        return switch (value.kind()) {
            case BOOLEAN -> new Scalar(Scalar.Kind.BOOLEAN, value.text(), Position.NOWHERE);
            case NUMBER -> new Scalar(Scalar.Kind.NUMBER, value.text(), Position.NOWHERE);
            case TEXT -> Scalar.of(value.text());
            default -> Scalar.NULL;
        };
    }

    private void charge(long more) {
        allowance.reserve(more);
        footprint += more;
    }
}
