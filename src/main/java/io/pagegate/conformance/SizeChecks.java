package io.pagegate.conformance;

import io.pagegate.document.Scalar;
import io.pagegate.format.Edges;
import io.pagegate.format.Question;
import io.pagegate.format.Role;
import io.pagegate.format.Variable;
import java.util.Map;

/** How many rows a page holds. */
final class SizeChecks extends Checks {
    SizeChecks(Api api, Walker walker) {
        super(api, walker);
    }

    @Override
    Map<Rule, Runnable> all() {
        return Map.of(
                Rule.SIZE_DEFAULT, this::byDefault,
                Rule.SIZE_ONE, () -> honoured(1),
                Rule.SIZE_MAX, () -> honoured(api.edges().maxSize()),
                Rule.SIZE_OVER_MAX, this::overMax,
                Rule.SIZE_ECHO, this::echo);
    }

    private void byDefault() {
        Role position = api.syntax().position();
        Skip.unless(
                position == Role.PAGE || position == Role.OFFSET,
                "the format's position cannot be given without a size");
        Exchange exchange = api.get(api.ask()
                .with(position, Scalar.of(position == Role.PAGE ? api.edges().firstPage() : 0)));
        Sample page = api.sample(exchange, 0, api.edges().defaultSize(), false);
        requireCount(page, "a page with no size");
        Skip.unless(
                page.rows().size() == page.size() || gives(Variable.SIZE), "the list is shorter than the default size");
    }

    private void honoured(int size) {
        Sample page = api.page(0, size);
        requireCount(page, "a page of size " + size);
        Skip.unless(!page.rows().isEmpty(), "the list is empty");
    }

    private void overMax() {
        int max = api.edges().maxSize();
        Question question = api.ask().page(0, max + 1);
        Exchange exchange = api.get(question);
        boolean isRange = api.syntax().position() == Role.RANGE
                || (api.syntax().position() == Role.OFFSET && api.syntax().reads(Role.END));
        if (isRange) {
            if (exchange.status() != 400) {
                requireCount(
                        api.sample(exchange, 0, max + 1, false),
                        "a long range, which must be served whole or refused,");
            }
        } else if (api.edges().oversize() == Edges.Oversize.REJECT) {
            requireStatus(exchange, 400, "a size of " + (max + 1));
        } else {
            requireStatus(exchange, 200, "a size of " + (max + 1));
            Sample page = new Sample(exchange, api.view(exchange), 0, max, false);
            requireCount(page, "a page of size " + (max + 1) + ", which should be held to " + max + ",");
            requireEcho(page);
            Skip.unless(page.rows().size() == max || gives(Variable.SIZE), "the list is shorter than the largest size");
        }
    }

    private void echo() {
        Skip.unless(gives(Variable.SIZE) || gives(Variable.COUNT), "the format does not report the size");
        Skip.unless(
                api.page(0, small()).view().items() != null, "a page has no array of rows where the format puts it");
        everyPage().forEach(SizeChecks::requireEcho);
    }

    private static void requireEcho(Sample page) {
        page.view().number(Variable.SIZE).filter(size -> size != page.size()).ifPresent(size -> {
            throw Violation.within(
                    page.exchange(), "a page of size " + page.size() + " reports another size", page.size(), size);
        });
        page.view()
                .number(Variable.COUNT)
                .filter(count -> count != page.rows().size())
                .ifPresent(count -> {
                    throw Violation.within(
                            page.exchange(),
                            "a page miscounts its own rows",
                            page.rows().size(),
                            count);
                });
    }
}
