package io.pagegate.dialect;

import io.pagegate.document.Mapping;
import io.pagegate.document.Node;
import io.pagegate.document.Position;
import io.pagegate.document.Scalar;
import io.pagegate.document.Sequence;
import io.pagegate.http.Param;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.query.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads names such as {@code filters[or][0][name]}, as the common query string libraries write them. */
final class Brackets {
    private static final int MAX_KEYS = 2 * Limits.FILTER_DEPTH + 8;
    private static final Pattern INDEX = Pattern.compile("\\d{0,9}");

    private record Leaf(List<String> keys, Param param) {}

    private Brackets() {}

    /** The name before the brackets, and then what each pair holds. */
    static List<String> keys(String name, Fault fault) {
        int open = name.indexOf('[');
        List<String> keys = new ArrayList<>(List.of(open < 0 ? name : name.substring(0, open)));
        while (open >= 0 && open < name.length()) {
            int close = name.indexOf(']', open);
            if (name.charAt(open) != '[' || close < 0) {
                throw new Problem(fault, "The brackets in " + Problem.quote(name) + " do not pair up", name);
            }
            keys.add(name.substring(open + 1, close));
            open = close + 1;
        }
        Limits.require(keys.size(), MAX_KEYS, "brackets in a name", keys.get(0));
        return keys;
    }

    static Mapping toTree(List<Param> params) {
        List<Leaf> leaves = params.stream()
                .map(param -> new Leaf(keys(param.name(), Fault.INVALID_PARAMETER), param))
                .toList();
        return leaves.isEmpty() ? Mapping.EMPTY : build(leaves, 0).asMapping();
    }

    private static Node build(List<Leaf> leaves, int depth) {
        Map<String, List<Leaf>> byKey = new LinkedHashMap<>();
        List<Node> values = new ArrayList<>();
        for (Leaf leaf : leaves) {
            if (leaf.keys().size() == depth) {
                values.add(Scalar.of(leaf.param().value()));
            } else {
                byKey.computeIfAbsent(leaf.keys().get(depth), unused -> new ArrayList<>())
                        .add(leaf);
            }
        }
        if (byKey.isEmpty()) {
            return values.size() == 1 ? values.get(0) : Sequence.of(values);
        }
        if (depth > 0 && byKey.keySet().stream().allMatch(INDEX.asMatchPredicate())) {
            byKey.values()
                    .forEach(group -> values.addAll(build(group, depth + 1).asList()));
            return Sequence.of(values);
        }
        if (!values.isEmpty()) {
            String name = leaves.get(0).param().name();
            throw new Problem(
                    Fault.CONFLICTING_PARAMETERS,
                    Problem.quote(name) + " is given both as a value and as an object",
                    name);
        }
        Map<String, Mapping.Member> members = new LinkedHashMap<>();
        byKey.forEach((key, group) -> members.put(key, new Mapping.Member(build(group, depth + 1), Position.NOWHERE)));
        return new Mapping(members, Position.NOWHERE);
    }
}
