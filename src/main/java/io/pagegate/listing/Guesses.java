package io.pagegate.listing;

import io.pagegate.cache.Served;
import io.pagegate.dialect.Asked;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.snapshot.FieldPath;
import io.pagegate.snapshot.FieldReader;
import io.pagegate.snapshot.Snapshot;
import io.pagegate.snapshot.Value;
import io.vertx.core.Future;
import java.util.stream.Stream;

/** Automatic mode: finds out whether a path is a whole list, and leaves it alone in any doubt. */
final class Guesses {
    /** Says that the client is to get the upstream's own answer. */
    private static final class NotOurs extends RuntimeException {
        NotOurs() {
            super("not a whole list", null, false, false);
        }
    }

    private final Lists lists;
    private final Verdicts verdicts;

    Guesses(Lists lists, Verdicts verdicts) {
        this.lists = lists;
        this.verdicts = verdicts;
    }

    Future<Served> wholeList(Visit visit, Asked asked) {
        Verdicts.Verdict known = verdicts.of(visit, asked);
        if (known == Verdicts.Verdict.PAGES_ITSELF) {
            throw new NotOurs();
        }
        Future<Served> list = lists.get(visit, asked.forwarded(), asked.snapshot())
                .onFailure(cause -> {
                    if (is(cause, Fault.UPSTREAM_IS_PAGED)) {
                        verdicts.remember(visit, asked, Verdicts.Verdict.PAGES_ITSELF);
                    }
                });
        if (known == Verdicts.Verdict.WHOLE) {
            return list;
        }
        return list.recover(Guesses::inDoubt).compose(served -> {
            boolean isOwnWalk = served.snapshot().id().equals(asked.snapshot());
            return served.snapshot().size() == 0 || isOwnWalk
                    ? Future.succeededFuture(served)
                    : probe(visit, asked, served);
        });
    }

    /** Whether a request that ended this way passes through, and is not answered with the error. */
    boolean leavesAlone(Visit visit, Throwable cause) {
        if (cause instanceof NotOurs || is(cause, Fault.UPSTREAM_IS_PAGED) || is(cause, Fault.UPSTREAM_NOT_A_LIST)) {
            return true;
        }
        boolean refusedByFormat =
                cause instanceof Problem problem && problem.fault().status() < 500;
        return refusedByFormat && visit.snapshot().isEmpty() && !verdicts.isWhole(visit);
    }

    /** Asks for the second row alone. An upstream that knows nothing of pages gives the whole list again. */
    private Future<Served> probe(Visit visit, Asked asked, Served served) {
        served.hold();
        Snapshot whole = served.snapshot();
        return lists.get(visit, visit.route().dialect().secondRow(asked), null)
                .recover(Guesses::inDoubt)
                .map(probed -> {
                    Snapshot second = probed.snapshot();
                    boolean pages = second.size() < whole.size() || isNextPage(whole, second);
                    if (whole.size() >= 2) {
                        verdicts.remember(visit, asked, pages ? Verdicts.Verdict.PAGES_ITSELF : Verdicts.Verdict.WHOLE);
                    }
                    if (pages) {
                        throw new NotOurs();
                    }
                    return served;
                });
    }

    /** An upstream with a fixed page size gives as many rows again, but none of the same ones at either end. */
    private static boolean isNextPage(Snapshot first, Snapshot second) {
        int last = first.size() - 1;
        return first.size() == second.size()
                && Stream.of(0, last).noneMatch(row -> identityOf(first, row).equals(identityOf(second, row)));
    }

    private static String identityOf(Snapshot snapshot, int row) {
        Value id = new FieldReader(snapshot, FieldPath.of("id")).read(row);
        return id.isScalar() ? id.text() : snapshot.rowText(row);
    }

    /** The proxy's own lack of room says nothing about the path, and passing through would add to the load. */
    private static Future<Served> inDoubt(Throwable cause) {
        boolean overloaded = cause instanceof Problem problem && problem.fault().status() == 503;
        return Future.failedFuture(overloaded ? cause : new NotOurs());
    }

    private static boolean is(Throwable cause, Fault fault) {
        return cause instanceof Problem problem && problem.fault() == fault;
    }
}
