package io.pagegate.conformance;

import io.pagegate.document.Json;
import io.pagegate.document.Mapping;
import io.pagegate.document.Scalar;
import io.pagegate.document.Sequence;
import java.util.Locale;

/** The ways to write up a run. */
public enum Report {
    TEXT,
    JSON,
    JUNIT,
    HTML;

    /** @param colour whether text may hold a terminal's colour codes */
    public String write(Run run, boolean colour) {
        return switch (this) {
            case TEXT -> new TextReport(run, colour).write();
            case JSON -> json(run);
            case JUNIT -> MarkupReports.junit(run);
            case HTML -> MarkupReports.html(run);
        };
    }

    private static String json(Run run) {
        return Json.writeIndented(Mapping.EMPTY
                        .with("url", run.url())
                        .with("format", run.format())
                        .with("detected", Scalar.of(run.detected()))
                        .with("strict", Scalar.of(run.strict()))
                        .with("violations", run.violations())
                        .with("requests", run.requests())
                        .with("notes", Sequence.ofTexts(run.notes()))
                        .with(
                                "checks",
                                Sequence.of(
                                        run.results().stream().map(Report::json).toList())))
                + "\n";
    }

    private static Mapping json(Result result) {
        Mapping check = Mapping.EMPTY
                .with("id", result.rule().id())
                .with("level", result.rule().level().name().toLowerCase(Locale.ROOT))
                .with("status", result.status().name().toLowerCase(Locale.ROOT))
                .with("title", result.rule().title())
                .with("message", result.message());
        Result.Evidence evidence = result.evidence();
        return evidence == null
                ? check
                : check.with("expected", evidence.expected())
                        .with("actual", evidence.actual())
                        .with("curl", evidence.curl());
    }
}
