package io.pagegate.engine;

import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.query.Field;
import io.pagegate.query.FieldType;
import io.pagegate.snapshot.Column;
import io.pagegate.snapshot.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a field's values are to be read, declared or inferred from all of them.
 *
 * @param type null where each value counts as its own JSON type
 * @param ambiguous whether they are dates like 01/02/2001 and none settles which number is the day
 */
record Typing(@Nullable FieldType type, boolean declared, Dates dates, boolean ambiguous) {
    private static final Typing MIXED = new Typing(null, false, Dates.KNOWN, false);

    static Typing of(Field field, Column column) {
        if (field.present()) {
            return new Typing(FieldType.BOOLEAN, true, Dates.KNOWN, false);
        }
        List<Value> telling = new ArrayList<>(column.values());
        telling.removeIf(value -> value.isBlank() || value.kind() == Value.Kind.ARRAY);
        String pattern = field.pattern();
        if (pattern != null) {
            return new Typing(
                    FieldType.TIMESTAMP, true, new Dates(Dates.Slashes.UNSETTLED, Dates.compile(pattern), true), false);
        }
        if (field.type() == FieldType.TIMESTAMP) {
            return settle(telling, new Dates(Dates.Slashes.UNSETTLED, null, true), true);
        }
        if (field.type() != null) {
            return new Typing(field.type(), true, Dates.KNOWN, false);
        }
        return telling.isEmpty() || column.mixesArraysAndScalars() ? MIXED : infer(telling);
    }

    private static Typing infer(List<Value> values) {
        if (values.stream().allMatch(value -> value.kind() == Value.Kind.BOOLEAN)) {
            return new Typing(FieldType.BOOLEAN, false, Dates.KNOWN, false);
        }
        if (values.stream().allMatch(value -> value.kind() == Value.Kind.NUMBER || Decimals.isPlain(value.text()))) {
            return new Typing(FieldType.NUMBER, false, Dates.KNOWN, false);
        }
        return settle(values, Dates.KNOWN, false);
    }

    private static Typing settle(List<Value> values, Dates dates, boolean declared) {
        Dates dayFirst = dates.with(Dates.Slashes.DAY_FIRST);
        Dates monthFirst = dates.with(Dates.Slashes.MONTH_FIRST);
        boolean needsDayFirst = false;
        boolean needsMonthFirst = false;
        boolean twoReadings = false;
        for (Value value : values) {
            Moment one = dayFirst.read(value.text());
            Moment other = value.text().indexOf('/') < 0 ? one : monthFirst.read(value.text());
            if (one == null && other == null && !declared) {
                return MIXED;
            }
            needsDayFirst |= one != null && other == null;
            needsMonthFirst |= one == null && other != null;
            twoReadings |= one != null && other != null && !one.equals(other);
        }
        if (needsDayFirst != needsMonthFirst) {
            return new Typing(FieldType.TIMESTAMP, declared, needsDayFirst ? dayFirst : monthFirst, false);
        }
        return new Typing(FieldType.TIMESTAMP, declared, dates, twoReadings);
    }

    /** Refuses to order dates that could mean two things. */
    void requireOrder(String field, String parameter) {
        if (ambiguous) {
            throw new Problem(
                    Fault.AMBIGUOUS_DATES,
                    "The dates in " + Problem.quote(field)
                            + " could be day-first or month-first, so they have no order;"
                            + " the route must declare the field's pattern, such as dd/MM/yyyy",
                    parameter.isEmpty() ? null : parameter);
        }
    }

    boolean isNull(Value value) {
        return value.kind() == Value.Kind.NULL
                || (value.isBlank() && (type == FieldType.NUMBER || type == FieldType.TIMESTAMP));
    }
}
