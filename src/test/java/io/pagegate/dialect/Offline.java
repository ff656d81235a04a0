package io.pagegate.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pagegate.document.Json;
import io.pagegate.engine.Engine;
import io.pagegate.engine.Indexes;
import io.pagegate.engine.Page;
import io.pagegate.engine.Recipe;
import io.pagegate.engine.Rows;
import io.pagegate.format.Format;
import io.pagegate.format.PageView;
import io.pagegate.format.Question;
import io.pagegate.http.QueryString;
import io.pagegate.query.Schema;
import io.pagegate.snapshot.Allowance;
import io.pagegate.snapshot.ByteArray;
import io.pagegate.snapshot.Bytes;
import io.pagegate.snapshot.ListHints;
import io.pagegate.snapshot.ListReader;
import io.pagegate.snapshot.Reading;
import io.pagegate.snapshot.Snapshot;
import java.util.List;
import java.util.Set;

/** The pure part of a request's way, with no socket and no cache, for tests that make thousands of requests. */
public final class Offline {
    private final Format format;
    private final Dialect dialect;
    private final Engine engine = new Engine(Schema.INFERRED);
    private final Snapshot snapshot;

    public Offline(Format format, String rows) {
        this.format = format;
        this.dialect = new Dialect(format, Schema.INFERRED, Set.of(), Set.of());
        this.snapshot = ((Reading.Listed)
                        ListReader.read(Bytes.of(rows.getBytes(UTF_8)), ListHints.NONE, Allowance.UNLIMITED))
                .snapshot();
    }

    public PageView get(Question question) {
        return get(question.addedTo(QueryString.parse("")).raw());
    }

    public PageView get(String query) {
        Asked asked = dialect.read(QueryString.parse(query));
        Recipe<Rows> view = engine.view(asked.selection());
        Page page = Page.of(
                view == null
                        ? Rows.asGiven(snapshot)
                        : Indexes.uncached(snapshot).obtain(view),
                asked.window());
        Reply reply = dialect.render(
                asked,
                new Found(snapshot, page, engine.cursors(asked.selection(), snapshot, page), List.of(), 0, null),
                "http://lists.test/r");
        ByteArray body = new ByteArray(256);
        reply.body().writeSome(body, Integer.MAX_VALUE);
        return new PageView(format.paged(), Json.parse(body.toString()), reply.headers());
    }

    public static List<Integer> ids(PageView page) {
        return page.items().stream()
                .map(row -> row.asMapping().require("id").asInt(0, Integer.MAX_VALUE))
                .toList();
    }
}
