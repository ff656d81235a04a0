package io.pagegate.server;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pagegate.config.Settings;
import io.pagegate.dialect.Reply;
import io.pagegate.document.DocumentException;
import io.pagegate.document.Json;
import io.pagegate.document.Mapping;
import io.pagegate.document.Node;
import io.pagegate.document.Scalar;
import io.pagegate.document.Sequence;
import io.pagegate.format.Format;
import io.pagegate.format.PageView;
import io.pagegate.format.Question;
import io.pagegate.format.Role;
import io.pagegate.http.Curl;
import io.pagegate.http.Header;
import io.pagegate.http.Headers;
import io.pagegate.http.QueryString;
import io.pagegate.http.Url;
import io.pagegate.http.UrlPath;
import io.pagegate.listing.Listing;
import io.pagegate.listing.Visit;
import io.pagegate.query.Operator;
import io.pagegate.query.SortKey;
import io.pagegate.route.Route;
import io.pagegate.snapshot.ByteArray;
import io.pagegate.upstream.Forwarding;
import io.pagegate.upstream.Incoming;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Asks for a page on the explorer's behalf. The request is written in the route's own format and takes the proxy's own
 * path, with just the headers that were typed in, so it gets what that caller would get and no more.
 */
final class Browsing {
    private static final int MAX_BODY = 8 << 20;
    private static final List<String> KEYS =
            List.of("route", "path", "headers", "page", "size", "sort", "search", "filters");

    private final Core core;
    private final Listing listing;
    private final Supplier<String> proxyUrl;

    Browsing(Core core, Listing listing, Supplier<String> proxyUrl) {
        this.core = core;
        this.listing = listing;
        this.proxyUrl = proxyUrl;
    }

    /** @param peer the explorer's own address, which stands as the client's */
    Future<Node> page(Mapping wanted, String peer) {
        Settings settings = core.current();
        List<Route> routes = settings.routes().routes();
        Route chosen = routes.get(wanted.allowOnly(KEYS).require("route").asInt(0, routes.size() - 1));
        Incoming incoming = incoming(wanted, chosen, settings, peer);
        incoming.refuseConnectionBoundLogin();
        Route route = settings.routes().match(incoming.path(), incoming.received());
        if (route == null || !route.source().equals(chosen.source())) {
            throw new DocumentException(
                    "This request would not reach the route; check its path variables and the headers that it needs");
        }
        long startedAt = System.nanoTime();
        Visit visit = new Visit(incoming, settings.routes(), route);
        return listing.answer(visit)
                .compose(answer -> {
                    Reply reply = answer.orElseThrow(() -> new DocumentException(
                            "This path is not a whole list, so the proxy passes its requests through"));
                    long nanos = System.nanoTime() - startedAt;
                    visit.hold();
                    return core.workers()
                            .<Node>run(() -> describe(reply, route, visit)
                                    .with("micros", nanos / 1_000)
                                    .with("curl", curl(incoming)));
                })
                .andThen(done -> visit.close());
    }

    private Incoming incoming(Mapping wanted, Route route, Settings settings, String peer) {
        String[] typed = UrlPath.escaped(wanted.require("path").asText()).split("\\?", 2);
        QueryString query =
                question(wanted, route.format()).addedTo(QueryString.parse(typed.length == 2 ? typed[1] : null));
        List<Header> headers = new ArrayList<>();
        for (String line : wanted.texts("headers")) {
            headers.add(Header.parse(line)
                    .orElseThrow(
                            () -> new DocumentException("Write each header on a line of its own, as 'Name: value'")));
        }
        Url proxy = Url.parse(proxyUrl.get()).orElseThrow();
        Headers received = new Headers(headers);
        Forwarding.Link link = new Forwarding.Link(
                proxy.scheme(), requireNonNullElse(received.first("host"), proxy.authority()), peer);
        return new Forwarding(settings.trustedProxies(), settings.publicUrl())
                .read("GET", query.appendedTo(typed[0]), received, link);
    }

    private static Question question(Mapping wanted, Format format) {
        int page = wanted.require("page").asInt(1, Integer.MAX_VALUE);
        if (page > 1 && format.syntax().position() == Role.CURSOR) {
            throw new DocumentException("This format has only cursors, so only its first page can be shown");
        }
        Question question =
                new Question(format).page(page - 1L, wanted.require("size").asInt(1, Integer.MAX_VALUE));
        if (format.syntax().reads(Role.SORT)) {
            question = question.sort(
                    wanted.texts("sort").stream().map(SortKey::signed).toList());
        }
        String search = wanted.find("search").map(Node::asText).orElse("");
        if (!search.isBlank() && question.canSearch()) {
            question = question.search(search);
        }
        for (Node node : wanted.find("filters").map(Node::asList).orElse(List.of())) {
            Mapping filter = node.asMapping();
            Operator operator = Operator.named(filter.require("operator").asText(), "filters");
            if (!question.operators().contains(operator)) {
                throw new DocumentException("This format cannot filter with " + operator.spelling());
            }
            question = question.filter(
                    filter.require("field").asText(),
                    operator,
                    Scalar.of(filter.require("value").asText()));
        }
        return question;
    }

    private static Mapping describe(Reply reply, Route route, Visit visit) {
        ByteArray body = new ByteArray(16 << 10);
        if (reply.body().writeSome(body, MAX_BODY)) {
            throw new DocumentException("This page is larger than 8MB; choose a smaller page size");
        }
        Mapping described = Mapping.EMPTY
                .with("status", reply.status())
                .with(
                        "headers",
                        Sequence.ofTexts(reply.headers().lines().stream()
                                .map(line -> line.name() + ": " + line.text())
                                .toList()))
                .with("cacheStatus", reply.headers().joined("cache-status"))
                .with("body", body.toString())
                .with("pageBytes", body.length());
        if (reply.status() != 200 || reply.headers().first("pagination-snapshot") == null) {
            return described;
        }
        List<Node> rows = requireNonNull(
                PageView.of(route.format(), route.format().paged(), Json.parse(body.toString()), reply.headers())
                        .items());
        return described
                .with("rows", Sequence.of(rows.stream().map(Browsing::cells).toList()))
                .with("total", visit.total())
                .with("listBytes", visit.snapshot().orElseThrow().bytes().length());
    }

    /** Each value goes as text, since a browser would round a 64-bit number. Nested objects become dotted columns. */
    private static Node cells(Node row) {
        List<Node> cells = new ArrayList<>();
        addCells("", row, cells);
        return Sequence.of(cells);
    }

    private static void addCells(String name, Node value, List<Node> cells) {
        if (value instanceof Mapping object
                && !object.keys().isEmpty()
                && name.chars().filter(each -> each == '.').count() < 2) {
            object.forEach((key, inner) -> addCells(name.isEmpty() ? key : name + "." + key, inner, cells));
            return;
        }
        String kind = value instanceof Scalar scalar ? scalar.kind().name().toLowerCase(Locale.ROOT) : "json";
        String text = value instanceof Scalar scalar ? scalar.text() : Json.write(value);
        cells.add(Mapping.EMPTY.with("field", name).with("kind", kind).with("text", text));
    }

    private static String curl(Incoming incoming) {
        String url = incoming.base() + incoming.rawPath() + "?" + incoming.rawQuery();
        return Curl.line(
                "GET",
                url,
                incoming.received().lines().stream()
                        .map(line -> line.name() + ": " + line.text())
                        .toList());
    }
}
