package io.pagegate.dialect;

import io.pagegate.document.Scalar;
import io.pagegate.format.Role;
import io.pagegate.format.Syntax;
import io.pagegate.http.Param;
import io.pagegate.http.QueryString;
import io.pagegate.query.Field;
import io.pagegate.query.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sorts a query string into what the format reads and what goes to the upstream. */
final class InputReader {
    private final Syntax syntax;
    private final Set<String> alwaysForwarded;
    private final Map<String, Role> flatRoles = new HashMap<>();
    private final Set<String> fieldParams = new HashSet<>();
    private final List<String> bracketPrefixes;
    private final @Nullable TreeReader trees;

    InputReader(Syntax syntax, Schema schema, Set<String> alwaysForwarded) {
        this.syntax = syntax;
        this.alwaysForwarded = alwaysForwarded;
        boolean brackets = syntax.filterStyle() == Syntax.FilterStyle.BRACKETS;
        syntax.names().forEach((role, names) -> {
            if (syntax.isFlat(role) && (role != Role.FILTER || syntax.filterStyle() == Syntax.FilterStyle.JSON)) {
                names.forEach(name -> flatRoles.put(name, role));
            }
        });
        schema.fields().values().stream()
                .map(Field::param)
                .filter(Objects::nonNull)
                .forEach(fieldParams::add);
        this.bracketPrefixes = brackets
                ? syntax.namesOf(Role.FILTER).stream().map(name -> name + "[").toList()
                : List.of();
        this.trees = syntax.input() == null ? null : new TreeReader(syntax, syntax.input(), alwaysForwarded);
    }

    Inputs read(QueryString query) {
        Inputs inputs = new Inputs(query);
        List<Param> ofTree = new ArrayList<>(0);
        for (Param param : query.params()) {
            Role role = flatRoles.get(param.name());
            if (alwaysForwarded.contains(param.name())) {
                inputs.forward(param);
            } else if (role != null && !fieldParams.contains(param.name())) {
                inputs.add(role, new Given(param.name(), Scalar.of(param.value()), false));
            } else if (isFilter(param.name())) {
                inputs.addFilter(param);
            } else if (trees != null && trees.reads(param.name())) {
                ofTree.add(param);
            } else {
                inputs.forward(param);
            }
        }
        if (trees != null) {
            trees.read(ofTree, inputs);
        }
        return inputs;
    }

    /** How an answer to this query is wrapped, as far as that can be told from a query that may be wrong. */
    Framing framingOf(QueryString query) {
        return syntax.input() == null || !syntax.isTrpc()
                ? Framing.PLAIN
                : Trpc.framingOf(query, syntax.input().param());
    }

    private boolean isFilter(String name) {
        for (String prefix : bracketPrefixes) {
            if (name.startsWith(prefix)) {
                return true;
            }
        }
        boolean bare = syntax.filterStyle() == Syntax.FilterStyle.BARE && !name.isEmpty() && !name.startsWith("_");
        return bare || fieldParams.contains(name);
    }
}
