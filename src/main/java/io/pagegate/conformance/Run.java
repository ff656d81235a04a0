package io.pagegate.conformance;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A finished run.
 *
 * @param notes what a reader should know about the run as a whole
 */
public record Run(
        String url,
        String format,
        boolean detected,
        boolean strict,
        int requests,
        List<String> notes,
        List<Result> results) {
    public long count(Result.Status status) {
        return results.stream().filter(result -> result.status() == status).count();
    }

    /** Whether this result fails the run. */
    public boolean isViolation(Result result) {
        return result.status() == Result.Status.FAIL && (strict || result.rule().level() == Rule.Level.MUST);
    }

    public long violations() {
        return results.stream().filter(this::isViolation).count();
    }

    public boolean checkedNothing() {
        return count(Result.Status.SKIP) == results.size();
    }

    public String verdict() {
        if (checkedNothing()) {
            return "Nothing could be checked";
        }
        return violations() == 0 ? "Conforms" : "Does not conform";
    }

    public String summary() {
        long advisory = count(Result.Status.FAIL) - violations();
        return count(Result.Status.PASS) + " passed, " + violations() + " failed, "
                + (advisory > 0 ? advisory + " SHOULD not met, " : "") + count(Result.Status.SKIP) + " skipped; "
                + requests + " requests";
    }

    Map<Rule.Section, List<Result>> bySection() {
        return results.stream()
                .collect(Collectors.groupingBy(result -> result.rule().section(), TreeMap::new, Collectors.toList()));
    }
}
