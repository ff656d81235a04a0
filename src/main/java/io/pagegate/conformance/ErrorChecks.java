package io.pagegate.conformance;

import static java.util.Objects.requireNonNullElse;

import io.pagegate.document.Node;
import io.pagegate.document.Position;
import io.pagegate.document.Scalar;
import io.pagegate.document.Sequence;
import io.pagegate.format.Edges;
import io.pagegate.format.ErrorShape;
import io.pagegate.format.Mismatch;
import io.pagegate.format.Question;
import io.pagegate.format.Role;
import io.pagegate.format.Template;
import io.pagegate.format.Variable;
import io.pagegate.query.SortKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What bad input gets. */
final class ErrorChecks extends Checks {
    private static final List<String> HUGE =
            List.of("2147483647", "2147483648", "9223372036854775807", "99999999999999999999");

    ErrorChecks(Api api, Walker walker) {
        super(api, walker);
    }

    @Override
    Map<Rule, Runnable> all() {
        return Map.of(
                Rule.MALFORMED_NO_5XX, () -> malformed().forEach(this::requireNo5xx),
                Rule.HUGE_NO_5XX, () -> asPositionAndSize(HUGE, HUGE).forEach(this::requireNo5xx),
                Rule.MALFORMED_400,
                        () -> malformed()
                                .forEach(question -> requireStatus(api.get(question), 400, "a malformed page or size")),
                Rule.UNKNOWN_FIELD, this::unknownField,
                Rule.CONFLICTS, this::conflicts,
                Rule.CURSOR_MISUSE, this::cursors,
                Rule.ERROR_SHAPE, this::shape,
                Rule.ERROR_WORDING, this::wording);
    }

    private List<Question> malformed() {
        boolean negativeIsAnEdge =
                api.syntax().position() == Role.PAGE && api.edges().firstPage() == 0;
        return asPositionAndSize(
                negativeIsAnEdge ? List.of("abc", "1.5") : List.of("abc", "1.5", "-1"),
                List.of("0", "-1", "abc", "1.5"));
    }

    private List<Question> asPositionAndSize(List<String> positions, List<String> sizes) {
        Role role = api.syntax().position();
        List<Question> questions = new ArrayList<>();
        for (String position : role == Role.CURSOR ? List.<String>of() : positions) {
            Node value =
                    role == Role.RANGE ? Sequence.of(List.of(literal(position), literal(position))) : literal(position);
            questions.add(api.ask().with(role, value).size(small()));
        }
        for (String size : sizes) {
            if (role == Role.RANGE) {
                questions.add(api.ask().with(role, Sequence.of(List.of(Scalar.of(5), literal(size)))));
            } else if (api.syntax().reads(Role.SIZE)) {
                questions.add(sized(literal(size)));
            }
        }
        return questions;
    }

    private Question sized(Node size) {
        Question first = api.syntax().position() == Role.PAGE
                ? api.ask().with(Role.PAGE, Scalar.of(api.edges().firstPage()))
                : api.ask();
        return first.with(Role.SIZE, size);
    }

    private static Scalar literal(String text) {
        return text.equals("abc") ? Scalar.of(text) : new Scalar(Scalar.Kind.NUMBER, text, Position.NOWHERE);
    }

    private void requireNo5xx(Question question) {
        Exchange exchange = api.get(question);
        if (exchange.status() >= 500) {
            throw Violation.within(
                    exchange, "a bad page or size makes the server fail", "a status under 500", exchange.outcome());
        }
    }

    private void unknownField() {
        Skip.unless(api.syntax().reads(Role.SORT), "the format has no sorting");
        Skip.unless(!api.page(0, small()).rows().isEmpty(), "an empty list has no wrong names");
        requireStatus(
                api.get(api.ask().page(0, small()).sort(List.of(new SortKey("no_such_field_x", false)))),
                400,
                "a sort by an unknown field");
    }

    private void conflicts() {
        List<String> sizes = api.syntax().namesOf(Role.SIZE);
        boolean twoPositions =
                api.syntax().position() == Role.PAGE && api.syntax().reads(Role.OFFSET);
        Skip.unless(sizes.size() > 1 || twoPositions, "the format has one way to say each thing");
        if (sizes.size() > 1) {
            requireStatus(
                    api.get(api.ask().size(1).with(Role.SIZE, sizes.get(1), Scalar.of(2))),
                    400,
                    "a request with two different sizes");
        }
        if (twoPositions) {
            requireStatus(
                    api.get(api.ask().page(1, small()).with(Role.OFFSET, Scalar.of(1))),
                    400,
                    "a request with both a page and an offset");
        }
    }

    private void cursors() {
        Optional<String> given = api.page(0, small()).view().text(Variable.NEXT_CURSOR);
        Skip.unless(given.isPresent(), "pages give no cursors");
        requireStatus(
                api.get(api.ask().size(small()).with(Role.CURSOR, Scalar.of("not-a-cursor"))), 400, "a made-up cursor");
        String field = api.plan().sort();
        if (field != null && api.syntax().reads(Role.SORT)) {
            Question resorted = api.ask()
                    .size(small())
                    .sort(List.of(new SortKey(field, true)))
                    .with(Role.CURSOR, Scalar.of(given.orElseThrow()));
            requireStatus(api.get(resorted), 400, "a cursor sent with another sort");
        }
    }

    private void shape() {
        ErrorShape errors = api.format().errors();
        Map<Exchange, Template> refusals = new LinkedHashMap<>();
        malformed().stream()
                .map(api::get)
                .filter(exchange -> exchange.status() == 400)
                .forEach(exchange -> refusals.put(exchange, errors.body()));
        if (errors.notFoundBody() != null
                && api.get(api.ask().page(-1, small())).status() == 404) {
            refusals.put(api.get(api.ask().page(-1, small())), errors.notFoundBody());
        }
        Skip.unless(!refusals.isEmpty(), "no request was refused");
        refusals.forEach((exchange, template) -> Mismatch.between(template, exchange.json()).stream()
                .findFirst()
                .ifPresent(mismatch -> {
                    throw Violation.within(
                            exchange,
                            mismatch.path() + " of an error is not as the format has it",
                            mismatch.expected(),
                            mismatch.actual());
                }));
    }

    private void wording() {
        ErrorShape errors = api.format().errors();
        Skip.unless(
                api.syntax().reads(Role.SIZE) && (errors.sizeTooSmall() != null || errors.sizeTooLarge() != null),
                "the format fixes no wording");
        requireWords(0, errors.sizeTooSmall());
        if (api.edges().oversize() == Edges.Oversize.REJECT) {
            requireWords(api.edges().maxSize() + 1, errors.sizeTooLarge());
        }
    }

    private void requireWords(int size, @Nullable String words) {
        Exchange exchange = api.get(sized(Scalar.of(size)));
        Node body = requireNonNullElse(exchange.json(), Scalar.NULL);
        Optional<Node> said =
                api.format().errors().body().pathOf(Variable.MESSAGE).map(body::at);
        if (words != null
                && said.filter(node ->
                                node instanceof Scalar text && text.text().equals(words))
                        .isEmpty()) {
            throw Violation.within(
                    exchange, "a size of " + size + " is not refused in the format's words", words, exchange.outcome());
        }
    }
}
