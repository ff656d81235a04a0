package io.pagegate.dialect;

import io.pagegate.document.Mapping;
import io.pagegate.document.Node;
import io.pagegate.format.Role;
import io.pagegate.format.Syntax;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.query.Filter;
import io.pagegate.query.Limits;
import io.pagegate.query.Literal;
import io.pagegate.query.Operator;
import io.pagegate.query.Projection;
import io.pagegate.query.Schema;
import io.pagegate.query.Search;
import io.pagegate.query.Selection;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads which rows a request wants, in what order, and in what shape. */
final class SelectionReader {
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");

    private final Syntax syntax;
    private final Schema schema;
    private final SortReader sorts;
    private final Set<String> includes;

    SelectionReader(Syntax syntax, Schema schema, Set<String> includes) {
        this.syntax = syntax;
        this.schema = schema;
        this.sorts = new SortReader(syntax, schema);
        this.includes = includes;
    }

    Selection selection(Inputs inputs) {
        Conditions conditions = new Conditions(syntax, schema);
        List<Filter> parts = new ArrayList<>();
        List<Given> searches = new ArrayList<>(0);
        if (!inputs.filters().isEmpty()) {
            parts.addAll(new FlatFilters(conditions, syntax, schema).read(inputs.filters()));
        }
        for (Given given : inputs.all(Role.FILTER)) {
            Node filter = withoutSearch(given.json(Fault.INVALID_FILTER), given.parameter(), searches);
            if (!filter.isNull()) {
                parts.addAll(new JsonFilters(conditions, given.parameter(), given.typed() || syntax.input() == null)
                        .read(filter));
            }
        }
        addBound(inputs.one(Role.FROM), Operator.GTE, conditions, parts);
        addBound(inputs.one(Role.TO), Operator.LTE, conditions, parts);
        Given search = inputs.one(Role.SEARCH);
        if (search != null) {
            searches.add(search);
        }
        return new Selection(
                Filter.allOf(parts), searches.isEmpty() ? Search.NONE : search(searches, inputs), sorts.read(inputs));
    }

    Projection projection(Inputs inputs) {
        if (inputs.all(Role.SELECT).isEmpty() && inputs.all(Role.INCLUDE).isEmpty()) {
            return Projection.WHOLE_ROWS;
        }
        List<String> included = names(inputs, Role.INCLUDE, Limits.INCLUDES, "includes");
        for (String name : included) {
            if (!includes.contains(name)) {
                String valid =
                        includes.isEmpty() ? "this list has none" : "valid includes are " + String.join(", ", includes);
                throw new Problem(
                        Fault.UNKNOWN_FIELD,
                        "Unknown include " + Problem.quote(name) + "; " + valid,
                        parameterOf(inputs, Role.INCLUDE));
            }
        }
        return new Projection(
                names(inputs, Role.SELECT, Limits.SELECTED_FIELDS, "selected fields"),
                included,
                parameterOf(inputs, Role.SELECT));
    }

    private Node withoutSearch(Node filter, String parameter, List<Given> searches) {
        String key = syntax.filterSearchKey();
        if (key == null || !(filter instanceof Mapping object)) {
            return filter;
        }
        object.find(key).ifPresent(text -> searches.add(new Given(parameter, text, true)));
        return object.without(List.of(key));
    }

    private void addBound(@Nullable Given bound, Operator operator, Conditions conditions, List<Filter> parts) {
        if (bound != null) {
            Literal moment = new Literal(Literal.Kind.MOMENT, bound.text(Fault.INVALID_FILTER));
            parts.add(conditions.term(schema.dateFieldOrDefault(), operator, moment, bound.parameter()));
        }
    }

    private static Search search(List<Given> searches, Inputs inputs) {
        List<String> words = searches.stream()
                .flatMap(given -> SPACE.splitAsStream(given.text(Fault.INVALID_PARAMETER)))
                .filter(word -> !word.isEmpty())
                .toList();
        Limits.require(
                words.size(),
                Limits.SEARCH_WORDS,
                "search words",
                searches.get(0).parameter());
        List<String> fields = names(inputs, Role.SEARCH_FIELDS, Limits.SEARCH_FIELDS, "search fields");
        return words.isEmpty() ? Search.NONE : new Search(words, fields, parameterOf(inputs, Role.SEARCH_FIELDS));
    }

    /** Repeats of one spelling add up, and two spellings must agree. */
    private static List<String> names(Inputs inputs, Role role, int most, String what) {
        List<String> names = new ArrayList<>();
        String parameter = parameterOf(inputs, role);
        for (Given given : inputs.all(role)) {
            if (given.parameter().equals(parameter)) {
                names.addAll(given.names(Fault.INVALID_PARAMETER));
            } else {
                inputs.one(role);
            }
        }
        Limits.require(names.size(), most, what, parameter);
        return List.copyOf(new LinkedHashSet<>(names));
    }

    private static String parameterOf(Inputs inputs, Role role) {
        return inputs.all(role).isEmpty() ? "" : inputs.all(role).get(0).parameter();
    }
}
