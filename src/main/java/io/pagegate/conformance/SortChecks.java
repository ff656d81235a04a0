package io.pagegate.conformance;

import static java.util.Objects.requireNonNull;

import io.pagegate.document.Json;
import io.pagegate.document.Node;
import io.pagegate.format.Role;
import io.pagegate.query.SortKey;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Sorting, across page boundaries. */
final class SortChecks extends Checks {
    SortChecks(Api api, Walker walker) {
        super(api, walker);
    }

    @Override
    Map<Rule, Runnable> all() {
        return Map.of(
                Rule.SORT_ASCENDING, () -> ordered(false),
                Rule.SORT_DESCENDING, this::descending,
                Rule.SORT_KEEPS_ROWS, this::keepsRows,
                Rule.SORT_TIES, this::ties,
                Rule.SORT_NULLS_LAST, this::nullsLast);
    }

    private String field() {
        Skip.unless(api.syntax().reads(Role.SORT), "the format has no sorting");
        Skip.unless(api.plan().sort() != null, "name a field with --sort");
        String field = requireNonNull(api.plan().sort());
        Skip.unless(
                walker.main().rows().stream().anyMatch(row -> Orders.counts(Rows.valueOf(row, field))),
                "no row that was seen has a value for " + field);
        return field;
    }

    private Walk sorted(boolean descending, int size) {
        return walker.byPage(api.ask().sort(List.of(new SortKey(field(), descending))), size, false);
    }

    private List<Node> values(Walk walk) {
        String field = field();
        return walk.rows().stream().map(row -> Rows.valueOf(row, field)).toList();
    }

    private Walk ordered(boolean descending) {
        Walk walk = sorted(descending, walker.size());
        Orders.breakIn(values(walk), descending).ifPresent(wrong -> {
            Sample page = walk.pageOf(wrong.at());
            String place = page.equals(walk.pageOf(wrong.at() - 1)) ? "within page " : "at the start of page ";
            String expected = field() + (descending ? " descending" : " ascending");
            throw Violation.across(
                    page.exchange(),
                    "the order breaks " + place + (walk.pages().indexOf(page) + 1),
                    expected,
                    wrong.before() + ", then " + wrong.after());
        });
        Skip.unless(
                Orders.groups(values(walker.main()), Json::write).size() > 1,
                "every row that was seen has the same " + field());
        return walk;
    }

    private void descending() {
        Walk down = ordered(true);
        Walk up = sorted(false, walker.size());
        boolean whole = up.whole() && down.whole();
        boolean wrong = whole
                ? !Orders.mirror(values(up), values(down))
                : Orders.groups(values(up), Json::write).equals(Orders.groups(values(down), Json::write));
        if (wrong) {
            throw Violation.across(
                    down.first().exchange(),
                    "the descending order is not the ascending one backwards",
                    "the reverse of " + opening(up),
                    opening(down));
        }
        down.requireWhole();
    }

    private String opening(Walk walk) {
        return Orders.groups(values(walk), Json::write).stream()
                .limit(4)
                .collect(Collectors.joining(", ", "", ", ..."));
    }

    private void keepsRows() {
        Rows identity = walker.identity();
        Comparator<Node> byKey = Comparator.comparing(identity::key);
        for (boolean descending : List.of(false, true)) {
            Walk walk = sorted(descending, walker.size());
            walk.requireNoRepeats(identity);
            walk.requireWhole();
            walker.main().requireWhole();
            identity.requireSame(
                    walker.main().rows().stream().sorted(byKey).toList(),
                    walk.rows().stream().sorted(byKey).toList(),
                    walk.first().exchange(),
                    "a sorted walk has other rows than an unsorted one");
        }
    }

    private void ties() {
        Walk first = sorted(false, walker.size());
        Skip.unless(
                values(first).stream().map(Json::write).distinct().count()
                        < first.rows().size(),
                "no two rows that were seen share a " + field());
        sorted(false, walker.otherSize())
                .requireSameAs(first, walker.identity(), "rows that tie change places between requests");
    }

    private void nullsLast() {
        boolean anyNull = false;
        for (boolean descending : List.of(false, true)) {
            Walk walk = sorted(descending, walker.size());
            List<Node> values = values(walk);
            for (int at = 0; at < values.size(); at++) {
                anyNull |= values.get(at).isNull();
                if (at > 0 && values.get(at - 1).isNull() && Orders.counts(values.get(at))) {
                    throw Violation.across(
                            walk.pageOf(at).exchange(),
                            "a value follows a null",
                            "nulls last",
                            "null, then " + values.get(at).asText());
                }
            }
        }
        Skip.unless(anyNull, "no row that was seen lacks a " + field());
    }
}
