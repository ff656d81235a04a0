package io.pagegate.listing;

import io.pagegate.cache.Relayed;
import io.pagegate.cache.Served;
import io.pagegate.dialect.Asked;
import io.pagegate.dialect.Body;
import io.pagegate.dialect.Reply;
import io.pagegate.event.Event;
import io.pagegate.event.Events;
import io.pagegate.http.Headers;
import io.pagegate.route.Route;
import io.pagegate.upstream.Incoming;
import io.pagegate.upstream.ListFetcher;
import io.vertx.core.Future;
import java.util.Optional;

/** Answers requests for pages. One instance serves one event loop. */
public final class Listing {
    private static final Future<Optional<Reply>> PASSES_THROUGH = Future.succeededFuture(Optional.empty());

    private final Lists lists;
    private final Selector selector;
    private final Guesses guesses;
    private final Errors errors;
    private final Events events;
    private final PageHeaders pageHeaders = new PageHeaders();

    public Listing(Lists lists, Verdicts verdicts, Errors errors, Events events) {
        this.lists = lists;
        this.selector = new Selector(lists);
        this.guesses = new Guesses(lists, verdicts);
        this.errors = errors;
        this.events = events;
    }

    /** The reply to a request that matched a route, or nothing if it is to pass through after all. It never fails. */
    public Future<Optional<Reply>> answer(Visit visit) {
        Route route = visit.route();
        boolean automatic = route.source().isAutomatic();
        if (automatic
                ? !route.dialect().isEngagedBy(visit.query())
                : route.dialect().passesThrough(visit.query())) {
            return PASSES_THROUGH;
        }
        Future<Optional<Reply>> page = Steps.then(Future.succeededFuture(visit), this::page);
        return page.succeeded()
                ? page
                : page.recover(cause -> {
                    boolean leftAlone = automatic && guesses.leavesAlone(visit, cause);
                    return leftAlone ? PASSES_THROUGH : Future.succeededFuture(Optional.of(refusal(visit, cause)));
                });
    }

    /** The route is matched; the other four steps are here. A malformed request fails before any fetch. */
    private Future<Optional<Reply>> page(Visit visit) {
        Asked asked = read(visit);
        Future<Served> list = visit.route().source().isAutomatic()
                ? guesses.wholeList(visit, asked)
                : lists.get(visit, asked.forwarded(), asked.snapshot());
        return Steps.then(list, served -> {
            Future<Selector.Selected> rows = selector.select(visit, asked, served);
            return Steps.then(
                    rows, selected -> Future.succeededFuture(Optional.of(render(visit, asked, served, selected))));
        });
    }

    private Asked read(Visit visit) {
        Asked asked = visit.route().dialect().read(visit.query());
        visit.route().engine().checkDeclared(asked.selection());
        return asked;
    }

    private Reply render(Visit visit, Asked asked, Served served, Selector.Selected selected) {
        Incoming incoming = visit.incoming();
        visit.counted(selected.found().page().total());
        events.report(new Event.SpellingsUsed(visit.route().name(), asked.spellings()));
        Reply page = visit.route().dialect().render(asked, selected.found(), incoming.base() + incoming.rawPath());
        return pageHeaders.complete(page, visit, served, selected.fingerprint());
    }

    private Reply refusal(Visit visit, Throwable cause) {
        Route route = visit.route();
        if (cause instanceof Relayed answer) {
            Headers headers = ListFetcher.headersOf(answer, route.source().upstream(), visit.incoming());
            return new Reply(answer.status(), headers.plus(visit.cookies()), Body.of(answer.body()));
        }
        return errors.reply(cause, route.name(), route.dialect(), visit.incoming())
                .with(visit.cookies());
    }
}
