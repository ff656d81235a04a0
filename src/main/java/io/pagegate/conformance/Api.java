package io.pagegate.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagegate.document.DocumentException;
import io.pagegate.document.Json;
import io.pagegate.document.Node;
import io.pagegate.format.Edges;
import io.pagegate.format.Format;
import io.pagegate.format.PageView;
import io.pagegate.format.Question;
import io.pagegate.format.Role;
import io.pagegate.format.Syntax;
import io.pagegate.http.Headers;
import io.pagegate.http.QueryString;
import io.pagegate.http.Url;
import io.pagegate.probe.Probe;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The API under test, as a client of its format sees it. A request that was made before is not sent again. */
final class Api {
    private static final int EXCERPT = 160;

    private final Plan plan;
    private final Format format;
    private final Probe probe;
    private final Secrets secrets;
    private final Map<Url, Exchange> answered = new HashMap<>();
    private final Map<Url, Sample> samples = new LinkedHashMap<>();

    Api(Plan plan, Format format, Probe probe, Secrets secrets) {
        this.plan = plan;
        this.format = format;
        this.probe = probe;
        this.secrets = secrets;
    }

    Plan plan() {
        return plan;
    }

    Format format() {
        return format;
    }

    Syntax syntax() {
        return format.syntax();
    }

    Edges edges() {
        return format.edges();
    }

    int requestsLeft() {
        return probe.requestsLeft();
    }

    Question ask() {
        return new Question(format);
    }

    Url urlOf(Question question) {
        return plan.url()
                .withQuery(question.addedTo(QueryString.parse(plan.url().query())));
    }

    Exchange get(Question question) {
        return get(urlOf(question));
    }

    boolean hasAsked(Url url) {
        return answered.containsKey(url);
    }

    Exchange get(Url url) {
        Exchange known = answered.get(url);
        if (known == null) {
            known = send(false, url, Headers.NONE);
            answered.put(url, known);
        }
        return known;
    }

    /** Sends a request whether or not it was made before. */
    Exchange send(boolean head, Url url, Headers extra) {
        Probe.Response response = probe.send(head, url, plan.headers().overriddenBy(extra));
        Skip.unless(response.status() != 429, "the API keeps answering 429");
        String text = new String(response.body(), UTF_8).replaceFirst("^\uFEFF", "");
        String excerpt = secrets.hide(
                text.substring(0, Math.min(text.length(), 16 << 10))
                        .replaceAll("\\s+", " ")
                        .strip(),
                EXCERPT);
        return new Exchange(
                head ? "HEAD" : "GET",
                response.url(),
                extra,
                response.status(),
                response.headers(),
                parse(text),
                excerpt);
    }

    Sample page(long index, int size) {
        return page(ask(), index, size, false);
    }

    /** @param query a sort or filter to go with the position */
    Sample page(Question query, long index, int size, boolean narrowed) {
        Skip.unless(index == 0 || syntax().position() != Role.CURSOR, "the format has no page numbers or offsets");
        return sample(get(query.page(index, size)), index, size, narrowed);
    }

    /** Takes an answer as the page with this index and size, so that the checks of every page see it too. */
    Sample sample(Exchange exchange, long index, int size, boolean narrowed) {
        Sample sample = new Sample(exchange, view(exchange), index, size, narrowed);
        samples.put(exchange.url(), sample);
        return sample;
    }

    PageView view(Exchange exchange) {
        Node json = exchange.json();
        if (exchange.status() != 200 || json == null) {
            throw Violation.across(
                    exchange, "a page that exists is not served", "status 200 with JSON", exchange.outcome());
        }
        return PageView.of(format, format.paged(), json, exchange.headers());
    }

    List<Sample> samples() {
        return List.copyOf(samples.values());
    }

    private static @Nullable Node parse(String text) {
        try {
            return Json.parse(text);
        } catch (DocumentException notJson) {
            return null;
        }
    }
}
