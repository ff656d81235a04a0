package io.pagegate.upstream;

import io.pagegate.cache.ListRequest;
import io.pagegate.cache.Relayed;
import io.pagegate.cache.Workers;
import io.pagegate.format.Format;
import io.pagegate.format.PageView;
import io.pagegate.format.Question;
import io.pagegate.format.Role;
import io.pagegate.http.Headers;
import io.pagegate.http.QueryString;
import io.pagegate.http.Url;
import io.pagegate.http.UrlPath;
import io.pagegate.route.Upstream;
import io.pagegate.snapshot.Allowance;
import io.pagegate.snapshot.Snapshot;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks a paged upstream for single pages, as a client of its format. */
final class PageSource {
    private final ListRequest request;
    private final Format format;
    private final Download download;
    private final Workers workers;
    private final Upstream upstream;
    private final QueryString query;

    PageSource(ListRequest request, Format format, Download download, Workers workers) {
        this.request = request;
        this.format = format;
        this.download = download;
        this.workers = workers;
        this.upstream = request.source().upstream();
        // A client's own position, in the upstream's spelling, would shift every page.
        this.query = request.query()
                .without(Stream.of(Role.values())
                        .filter(role -> role.isPaging() && format.syntax().isFlat(role))
                        .flatMap(role -> format.syntax().namesOf(role).stream())
                        .toList());
    }

    String targetOf(Question question) {
        String asked = question.addedTo(query).raw();
        return PassThrough.targetOf(upstream, request.path(), asked.isEmpty() ? null : asked);
    }

    /**
     * Where a next link leads. It may name the upstream by any name that this request gave it, and is always sent to
     * the upstream's own address.
     */
    String targetOf(String link, UpstreamPage from) {
        Url url = Url.parse(upstream.url().origin() + from.target())
                .flatMap(base -> base.resolve(UrlPath.escaped(link)))
                .orElseThrow(() -> Collected.failed("a next link is not an HTTP URL"));
        boolean known = Stream.of(
                        upstream.url().authority(),
                        upstream.headers().first("host"),
                        request.caller().host())
                .anyMatch(url.authority()::equalsIgnoreCase);
        if (!known) {
            throw Collected.failed("a next link leads to another origin");
        }
        return url.target();
    }

    /** @return fails with a {@link Relayed} if the upstream answers with something other than a page */
    Future<UpstreamPage> get(String target, Allowance budget) {
        AtomicLong charged = new AtomicLong();
        Allowance counted = bytes -> {
            budget.reserve(bytes);
            charged.addAndGet(bytes);
        };
        return download.get(target, Headers.NONE, counted)
                .compose(answer -> workers.run(() -> {
                    if (!Answer.carriesList(answer.status())) {
                        throw answer.relayed(counted, upstream.maxBody());
                    }
                    Snapshot rows =
                            answer.decoded(counted, upstream.maxBody()).read(itemsPath(), request.source(), counted);
                    PageView view =
                            PageView.of(format, format.paged(), rows.envelope().outline(), answer.headers());
                    return new UpstreamPage(target, rows, view, charged.get());
                }));
    }

    private @Nullable String itemsPath() {
        String declared = request.source().layout().items();
        List<String> path = format.paged().itemsPath();
        List<String> unwrapped = format.syntax().isTrpc() && path.size() >= 2 ? path.subList(2, path.size()) : path;
        return declared != null || unwrapped.isEmpty() ? declared : String.join(".", unwrapped);
    }
}
