package io.pagegate.conformance;

import static java.util.Objects.requireNonNull;

import io.pagegate.format.Format;
import io.pagegate.format.Recognition;
import io.pagegate.probe.Probe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs the checks against one API. */
public final class Suite {
    private static final int LONGEST_TEXT = 300;
    private static final String CHANGED = "the list changed during the check, so a fault cannot be told from a change";

    /** These judge every page that the others have seen, so they come last. */
    private static final Set<Rule> OF_EVERY_PAGE = EnumSet.of(
            Rule.BODY_SHAPE,
            Rule.BODY_TYPES,
            Rule.COUNT_HEADERS,
            Rule.CONTENT_TYPE,
            Rule.SIZE_ECHO,
            Rule.PAGE_ECHO,
            Rule.TOTAL_STEADY,
            Rule.TOTAL_PAGES,
            Rule.HAS_NEXT,
            Rule.HAS_PREV);

    private final Plan plan;
    private final Probe probe;
    private final Secrets secrets;
    private final Set<String> notes = new LinkedHashSet<>();
    private final Format format;
    private Attempt attempt;
    private boolean keepsChanging;

    /** What has been seen of the list since it last changed. */
    private record Attempt(Api api, Walker walker, Map<Rule, Runnable> checks) {}

    private Suite(Plan plan, Probe probe, Secrets secrets) {
        this.plan = plan;
        this.probe = probe;
        this.secrets = secrets;
        this.format = plan.format() != null ? plan.format() : detect(plan, probe, secrets);
        this.attempt = begin(new Api(plan, format, probe, secrets));
    }

    /**
     * @param progress told of each rule before it is checked
     * @throws CannotCheck if the API cannot be reached or recognised
     */
    public static Run run(Plan plan, Probe probe, Consumer<Rule> progress) {
        Secrets secrets = new Secrets(plan);
        try {
            return new Suite(plan, probe, secrets).run(progress);
        } catch (Probe.Failure | Skip | CannotCheck e) {
            throw new CannotCheck(secrets.hide(String.valueOf(e.getMessage()), 2 * LONGEST_TEXT));
        }
    }

    private static Format detect(Plan plan, Probe probe, Secrets secrets) {
        Set<String> refusals = new TreeSet<>();
        return Recognition.of(format -> {
                    Api api = new Api(plan, format, probe, secrets);
                    Exchange exchange = api.get(api.ask().page(0, Recognition.SAMPLE_SIZE));
                    refusals.add(Integer.toString(exchange.status()));
                    return exchange.status() == 200 && exchange.json() != null
                            ? Optional.of(api.view(exchange))
                            : Optional.empty();
                })
                .orElseThrow(() -> new CannotCheck(
                        refusals.contains("200")
                                ? "no built-in format fits what this URL answers; name one, or a file of your own, with --format"
                                : "every request is answered with " + String.join(" or ", refusals)
                                        + "; check the URL, and give credentials with -H"));
    }

    private static Attempt begin(Api api) {
        Walker walker = new Walker(api);
        Map<Rule, Runnable> checks = new EnumMap<>(Rule.class);
        Stream.of(
                        new ResponseChecks(api, walker),
                        new SizeChecks(api, walker),
                        new PositionChecks(api, walker),
                        new TotalChecks(api, walker),
                        new ErrorChecks(api, walker),
                        new SpellingChecks(api, walker),
                        new WalkChecks(api, walker),
                        new LinkChecks(api, walker),
                        new SortChecks(api, walker),
                        new FilterChecks(api, walker))
                .forEach(chapter -> checks.putAll(chapter.all()));
        return new Attempt(api, walker, checks);
    }

    private Run run(Consumer<Rule> progress) {
        requireAccess();
        List<Result> results = new ArrayList<>();
        Comparator<Rule> byTurn =
                Comparator.<Rule, Boolean>comparing(OF_EVERY_PAGE::contains).thenComparing(Suite::isCostly);
        for (Rule rule : Stream.of(Rule.values())
                .filter(each -> plan.only().isEmpty() || plan.only().contains(each))
                .sorted(byTurn)
                .toList()) {
            progress.accept(rule);
            results.add(check(rule, true));
        }
        results.sort(Comparator.comparing(Result::rule));
        if (results.stream().anyMatch(result -> result.message().contains("--max-requests"))) {
            notes.add("The list could not be seen whole within " + plan.maxRequests()
                    + " requests. Each skip says what went unproven.");
        }
        String url = secrets.hide(plan.url().toString(), 2_000);
        return new Run(
                url,
                format.name(),
                plan.format() == null,
                plan.strict(),
                probe.requests(),
                List.copyOf(notes),
                results);
    }

    private static boolean isCostly(Rule rule) {
        return rule.section() == Rule.Section.WALKS
                || rule.section() == Rule.Section.QUERIES
                || rule == Rule.EMPTY_RESULT;
    }

    /** A URL that refuses everything says nothing about pagination. */
    private void requireAccess() {
        Api api = attempt.api();
        Exchange first = api.get(api.ask()
                .page(0, Math.min(Recognition.SAMPLE_SIZE, format.edges().maxSize())));
        if (first.status() == 200 && first.json() != null) {
            api.sample(
                    first, 0, Math.min(Recognition.SAMPLE_SIZE, format.edges().maxSize()), false);
        } else if (first.status() != 200 && api.get(plan.url()).status() != 200) {
            throw new CannotCheck("the URL answers " + first.outcome() + "; check it, and give credentials with -H");
        }
    }

    private Result check(Rule rule, boolean mayRetry) {
        try {
            requireNonNull(attempt.checks().get(rule)).run();
            return new Result(rule, Result.Status.PASS, "", null);
        } catch (Skip skip) {
            return skipped(rule, String.valueOf(skip.getMessage()));
        } catch (Probe.Failure failure) {
            if (failure.kind() == Probe.Failure.Kind.UNREACHABLE) {
                throw failure;
            }
            return skipped(rule, String.valueOf(failure.getMessage()));
        } catch (Violation violation) {
            if (!violation.spansRequests || !Changes.happened(attempt.api(), attempt.walker(), violation.exchange)) {
                return failed(rule, violation);
            }
            notes.add(
                    "The list changed during the run. Checks that compare pages were begun again, or skipped if it went on changing.");
            keepsChanging |= !mayRetry;
            attempt = begin(new Api(plan, format, probe, secrets));
            return keepsChanging ? skipped(rule, CHANGED) : check(rule, false);
        }
    }

    private Result skipped(Rule rule, String why) {
        return new Result(rule, Result.Status.SKIP, secrets.hide(why, LONGEST_TEXT), null);
    }

    private Result failed(Rule rule, Violation violation) {
        Result.Evidence evidence = new Result.Evidence(
                secrets.hide(violation.expected, LONGEST_TEXT),
                secrets.hide(violation.actual, LONGEST_TEXT),
                secrets.curl(violation.exchange));
        return new Result(
                rule, Result.Status.FAIL, secrets.hide(String.valueOf(violation.getMessage()), LONGEST_TEXT), evidence);
    }
}
