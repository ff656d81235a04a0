package io.pagegate.engine;

import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.query.FieldType;
import io.pagegate.query.Filter;
import io.pagegate.query.Literal;
import io.pagegate.snapshot.Value;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a filter's values as the type of the field that they are compared with. */
final class Operands {
    static final Dates ANY_DATES = new Dates(Dates.Slashes.UNSETTLED, null, true);

    private final Typing typing;
    private final OrderKeys keys;
    private final Set<Value.Kind> kinds = EnumSet.noneOf(Value.Kind.class);

    /** The keys that a value stands for, ends included. Only a date with no time stands for more than one. */
    @SuppressWarnings("ArrayRecordComponent")
    record Span(byte[] first, byte[] last) {
        static Span of(byte[] key) {
            return new Span(key, key);
        }
    }

    Operands(Typing typing, List<Value> values, OrderKeys keys) {
        this.typing = typing;
        this.keys = keys;
        values.forEach(value -> kinds.add(value.kind()));
    }

    /** In a field of several types, a value that came as JSON keeps its own type if any row has that type. */
    boolean mayBe(Literal literal, Value.Kind kind) {
        Value.Kind own = switch (literal.kind()) {
            case TEXT -> Value.Kind.TEXT;
            case NUMBER -> Value.Kind.NUMBER;
            case BOOLEAN -> Value.Kind.BOOLEAN;
            case UNTYPED, MOMENT -> kind;
        };
        return own == kind || typing.type() != null || !kinds.contains(own);
    }

    /** Null if the value can only equal text. */
    @Nullable
    Span forEquality(Literal literal, Filter.Term term) {
        FieldType type = typing.type();
        if (type == FieldType.TEXT || typing.ambiguous()) {
            return null;
        }
        return type == null ? asOwnType(literal) : as(type, literal.text(), term);
    }

    Span forRange(Literal literal, Filter.Term term) {
        FieldType type = literal.kind() == Literal.Kind.MOMENT ? FieldType.TIMESTAMP : typing.type();
        if (type != null) {
            return as(type, literal.text(), term);
        }
        Span own = asOwnType(literal);
        return own == null ? Span.of(keys.text(literal.text())) : own;
    }

    private @Nullable Span asOwnType(Literal literal) {
        String text = literal.text();
        if (kinds.contains(Value.Kind.BOOLEAN)
                && mayBe(literal, Value.Kind.BOOLEAN)
                && (text.equals("true") || text.equals("false"))) {
            return Span.of(OrderKeys.flag(Boolean.parseBoolean(text)));
        }
        boolean number = literal.kind() == Literal.Kind.NUMBER || Decimals.isPlain(text);
        return number && kinds.contains(Value.Kind.NUMBER) && mayBe(literal, Value.Kind.NUMBER)
                ? Span.of(Decimals.key(text))
                : null;
    }

    private Span as(FieldType type, String text, Filter.Term term) {
        return switch (type) {
            case TEXT -> Span.of(keys.text(text));
            case BOOLEAN ->
                Span.of(OrderKeys.flag(OrderKeys.truth(text).orElseThrow(() -> refuse(text, "true or false", term))));
            case NUMBER -> {
                if (!Decimals.isNumber(text)) {
                    throw refuse(text, "a number", term);
                }
                yield Span.of(Decimals.key(text));
            }
            case TIMESTAMP -> {
                Moment moment = (typing.type() == FieldType.NUMBER ? ANY_DATES : typing.dates()).read(text);
                if (moment == null) {
                    throw refuse(text, "a date such as 2025-05-31 or 2025-05-31T15:00:00Z", term);
                }
                yield new Span(OrderKeys.instant(moment.start()), OrderKeys.instant(moment.last()));
            }
        };
    }

    private static Problem refuse(String text, String wanted, Filter.Term term) {
        return new Problem(
                Fault.INVALID_FILTER,
                Problem.quote(term.field()) + " cannot be compared with " + Problem.quote(text) + "; give " + wanted,
                term.parameter());
    }
}
