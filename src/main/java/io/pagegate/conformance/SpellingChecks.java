package io.pagegate.conformance;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pagegate.document.Node;
import io.pagegate.document.Scalar;
import io.pagegate.format.Question;
import io.pagegate.format.Role;
import io.pagegate.format.Syntax;
import io.pagegate.query.SortKey;
import java.util.List;
import java.util.Map;

/** The format's other ways to say the same thing. */
final class SpellingChecks extends Checks {
    SpellingChecks(Api api, Walker walker) {
        super(api, walker);
    }

    @Override
    Map<Rule, Runnable> all() {
        return Map.of(
                Rule.ALIASES,
                this::aliases,
                Rule.OFFSET,
                this::offset,
                Rule.SORT_SPELLINGS,
                this::sorts,
                Rule.EMPTY_VALUES,
                this::emptyValues);
    }

    private void requireTwoPages() {
        Skip.unless(walker.opening().rows().size() > small(), "the list has just one page");
    }

    private void aliases() {
        List<String> sizes = api.syntax().namesOf(Role.SIZE);
        List<String> pages = api.syntax().position() == Role.PAGE ? api.syntax().namesOf(Role.PAGE) : List.of();
        Skip.unless(sizes.size() > 1 || pages.size() > 1, "the format has no aliases");
        requireTwoPages();
        for (String alias : sizes.stream().skip(1).toList()) {
            requireSameRows(
                    api.ask().with(Role.SIZE, alias, Scalar.of(small())),
                    api.page(0, small()),
                    alias + " does not mean " + sizes.get(0));
        }
        for (String alias : pages.stream().skip(1).toList()) {
            Question second = api.ask()
                    .with(Role.PAGE, alias, Scalar.of(api.edges().firstPage() + 1L))
                    .size(small());
            requireSameRows(second, api.page(1, small()), alias + " does not mean " + pages.get(0));
        }
    }

    private void offset() {
        Skip.unless(api.syntax().reads(Role.OFFSET), "the format has no offset");
        requireTwoPages();
        Exchange exchange = api.get(api.ask().offset(1, small()));
        List<Node> rows = requireNonNullElse(api.view(exchange).items(), List.of());
        walker.identity()
                .requireSame(
                        walker.opening().rows().subList(1, 1 + small()),
                        rows,
                        exchange,
                        "an offset of 1 does not skip one row");
    }

    private void sorts() {
        Syntax syntax = api.syntax();
        String field = api.plan().sort();
        Skip.unless(
                syntax.sortStyle() == Syntax.SortStyle.SIGNED && syntax.reads(Role.ORDER) && syntax.input() == null,
                "the format has one way to sort");
        Skip.unless(field != null, "name a field with --sort");
        requireTwoPages();
        Sample expected =
                api.page(api.ask().sort(List.of(new SortKey(requireNonNull(field), true))), 0, small(), false);
        Question first = api.ask().page(0, small());
        requireSameRows(
                first.with(Role.SORT, Scalar.of(field + ":desc")), expected, field + ":desc does not mean -" + field);
        for (String order : syntax.namesOf(Role.ORDER)) {
            requireSameRows(
                    first.with(Role.SORT, Scalar.of(field)).with(Role.ORDER, order, Scalar.of("desc")),
                    expected,
                    order + "=desc does not mean -" + field);
        }
    }

    private void emptyValues() {
        Skip.unless(
                api.syntax().input() == null && api.syntax().reads(Role.SIZE),
                "the format has no separate position and size parameters");
        Skip.unless(!api.page(0, small()).rows().isEmpty(), "the list is empty");
        Question question =
                api.ask().with(api.syntax().position(), Scalar.of("")).size(small());
        requireSameRows(question, api.page(0, small()), "an empty position does not give the first page");
    }
}
