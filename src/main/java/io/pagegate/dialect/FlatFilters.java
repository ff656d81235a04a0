package io.pagegate.dialect;

import io.pagegate.format.Comparison;
import io.pagegate.format.Syntax;
import io.pagegate.http.Param;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.query.Field;
import io.pagegate.query.Filter;
import io.pagegate.query.Limits;
import io.pagegate.query.Literal;
import io.pagegate.query.Operator;
import io.pagegate.query.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads filters that are parameters of their own: {@code filter[a][gt]=1}, {@code a_gte=1}, or a field's {@code param}. */
final class FlatFilters {
    private final Conditions conditions;
    private final Syntax syntax;
    private final Schema schema;
    private final List<Filter> parts = new ArrayList<>();
    private final Map<String, List<Param>> equalities = new LinkedHashMap<>();
    private final Map<String, List<Filter>> alternatives = new LinkedHashMap<>();

    FlatFilters(Conditions conditions, Syntax syntax, Schema schema) {
        this.conditions = conditions;
        this.syntax = syntax;
        this.schema = schema;
    }

    /** Conditions that must all hold. */
    List<Filter> read(List<Param> params) {
        params.forEach(this::read);
        equalities.forEach((field, repeats) -> {
            List<Literal> values = repeats.stream()
                    .map(param -> Conditions.untyped(param.value()))
                    .toList();
            Limits.require(
                    values.size(),
                    Limits.FILTER_TERMS,
                    "terms in a filter",
                    repeats.get(0).name());
            parts.add(conditions.term(
                    field,
                    values.size() == 1 ? Operator.EQ : Operator.IN,
                    values,
                    repeats.get(0).name()));
        });
        alternatives.values().forEach(any -> parts.add(Filter.anyOf(any)));
        return parts;
    }

    private void read(Param param) {
        for (Field field : schema.fields().values()) {
            if (param.name().equals(field.param())) {
                equal(field.name(), param);
                return;
            }
        }
        if (syntax.filterStyle() == Syntax.FilterStyle.BARE) {
            bare(param);
        } else {
            bracketed(param);
        }
    }

    private void bare(Param param) {
        String name = param.name().endsWith("[]")
                ? param.name().substring(0, param.name().length() - 2)
                : param.name();
        Conditions.Suffixed suffixed = conditions.split(name);
        Comparison comparison = suffixed.comparison();
        if (comparison == null) {
            equal(name, param);
            return;
        }
        Filter condition =
                conditions.compared(suffixed.field(), comparison, Conditions.untyped(param.value()), param.name());
        (comparison == Comparison.LIKE ? alternatives.computeIfAbsent(name, unused -> new ArrayList<>()) : parts)
                .add(condition);
    }

    private void bracketed(Param param) {
        List<String> keys = Brackets.keys(param.name(), Fault.INVALID_FILTER);
        if (keys.size() > 3) {
            String forms = keys.get(0) + "[field]=value or " + keys.get(0) + "[field][operator]=value";
            throw new Problem(
                    Fault.INVALID_FILTER, "A filter is written " + forms + "; a nested field is a.b", param.name());
        }
        Operator operator =
                keys.size() == 2 || keys.get(2).isEmpty() ? Operator.EQ : Operator.named(keys.get(2), param.name());
        if (operator == Operator.EQ) {
            equal(keys.get(1), param);
        } else {
            parts.add(conditions.term(keys.get(1), operator, Conditions.untyped(param.value()), param.name()));
        }
    }

    private void equal(String field, Param param) {
        equalities.computeIfAbsent(field, unused -> new ArrayList<>(1)).add(param);
    }
}
