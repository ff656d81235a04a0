package io.pagegate.dialect;

import io.pagegate.document.Json;
import io.pagegate.document.Mapping;
import io.pagegate.document.Node;
import io.pagegate.document.Scalar;
import io.pagegate.format.Role;
import io.pagegate.format.Syntax;
import io.pagegate.http.Param;
import io.pagegate.http.QueryString;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a query that is one JSON object, or the same object spelled in brackets. */
final class TreeReader {
    private final Syntax syntax;
    private final Syntax.Input input;
    private final Map<List<String>, Role> roles = new LinkedHashMap<>();
    private final Set<String> roots = new LinkedHashSet<>();

    TreeReader(Syntax syntax, Syntax.Input input, Set<String> alwaysForwarded) {
        this.syntax = syntax;
        this.input = input;
        syntax.names().forEach((role, names) -> {
            for (String name : names) {
                List<String> path = List.of(name.split("\\.", -1));
                if (!syntax.isFlat(role) && !alwaysForwarded.contains(path.get(0))) {
                    roles.put(path, role);
                    roots.add(path.get(0));
                }
            }
        });
    }

    boolean reads(String name) {
        if (name.equals(input.param()) || (syntax.isTrpc() && name.equals(Trpc.BATCH))) {
            return true;
        }
        int bracket = name.indexOf('[');
        Role bare = roles.get(List.of(name));
        return input.brackets()
                && (bracket > 0 ? roots.contains(name.substring(0, bracket)) : bare != null && bare != Role.FILTER);
    }

    void read(List<Param> params, Inputs inputs) {
        Node sent = parse(params);
        Trpc.Call call =
                syntax.isTrpc() ? Trpc.unwrap(sent, new QueryString(params), input.param()) : Trpc.Call.plain(sent);
        if (!(call.input() instanceof Mapping) && !call.input().isNull()) {
            throw new Problem(Fault.INVALID_PARAMETER, input.param() + " must be a JSON object", input.param());
        }
        Mapping json = call.input().asMapping();
        Mapping bracketed = Brackets.toTree(params.stream()
                .filter(param ->
                        !param.name().equals(input.param()) && !param.name().equals(Trpc.BATCH))
                .toList());
        Mapping rest = input.forwardsRest() ? json.without(roots) : Mapping.EMPTY;
        collect(json.without(rest.keys()), List.of(), true, inputs);
        collect(bracketed, List.of(), false, inputs);
        if (!rest.keys().isEmpty()) {
            inputs.forward(Param.of(input.param(), Json.write(call.forUpstream(rest))));
        }
        List<String> names = params.stream()
                .map(Param::name)
                .filter(name -> !name.equals(Trpc.BATCH))
                .toList();
        inputs.setTree(new InputTree(input.param(), json.mergedWith(bracketed), rest, call.framing(), names));
    }

    private Node parse(List<Param> params) {
        List<Given> given = params.stream()
                .filter(param ->
                        param.name().equals(input.param()) && !param.value().isEmpty())
                .map(param -> new Given(param.name(), Scalar.of(param.value()), false))
                .distinct()
                .toList();
        if (given.size() > 1) {
            throw Inputs.conflict(given.get(0), given.get(1), "disagree");
        }
        return given.isEmpty() ? Scalar.NULL : given.get(0).json(Fault.INVALID_PARAMETER);
    }

    private void collect(Mapping members, List<String> parent, boolean typed, Inputs inputs) {
        members.forEach((key, value) -> {
            List<String> path = Stream.concat(parent.stream(), Stream.of(key)).toList();
            String name = String.join(".", path);
            Role role = roles.get(path);
            if (role != null) {
                inputs.add(role, new Given(name, value, typed));
            } else if (value instanceof Mapping inner && !namesUnder(path).isEmpty()) {
                collect(inner, path, typed, inputs);
            } else if (!value.isNull()) {
                List<String> valid = namesUnder(namesUnder(path).isEmpty() ? parent : path);
                String message = input.param() + " cannot hold " + Problem.quote(name) + " like this; it takes "
                        + String.join(", ", valid);
                throw new Problem(Fault.INVALID_PARAMETER, message, input.param());
            }
        });
    }

    private List<String> namesUnder(List<String> parent) {
        return roles.keySet().stream()
                .filter(path -> path.size() > parent.size()
                        && path.subList(0, parent.size()).equals(parent))
                .map(path -> String.join(".", path))
                .toList();
    }
}
