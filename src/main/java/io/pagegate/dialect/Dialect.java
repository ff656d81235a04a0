package io.pagegate.dialect;

import io.pagegate.format.Edges;
import io.pagegate.format.Format;
import io.pagegate.format.Variable;
import io.pagegate.http.QueryString;
import io.pagegate.problem.Problem;
import io.pagegate.query.Schema;
import io.pagegate.query.Selection;
import java.time.Instant;
import java.util.Set;

/** One format as one route speaks it. All that can be prepared is prepared here, once. */
public final class Dialect {
    private final Format format;
    private final InputReader inputs;
    private final SelectionReader selections;
    private final PlaceReader places;
    private final Moves moves;
    private final PageWriter paged;
    private final PageWriter unpaged;
    private final ErrorWriter errors;
    private final boolean readsEnvelope;

    /**
     * @param forward parameters that go to the upstream even if the format knows them
     * @param includes the names of the related lists
     */
    public Dialect(Format format, Schema schema, Set<String> forward, Set<String> includes) {
        this.format = format;
        this.inputs = new InputReader(format.syntax(), schema, forward);
        this.selections = new SelectionReader(format.syntax(), schema, includes);
        this.places = new PlaceReader(format);
        this.moves = new Moves(format);
        this.paged = new PageWriter(format.paged(), format.syntax().isTrpc());
        this.unpaged = new PageWriter(format.unpaged(), format.syntax().isTrpc());
        this.errors = new ErrorWriter(format.errors());
        this.readsEnvelope =
                format.paged().uses(Variable.UPSTREAM) || format.unpaged().uses(Variable.UPSTREAM);
    }

    /** Whether its pages show anything of what stands beside the upstream's array. */
    public boolean readsEnvelope() {
        return readsEnvelope;
    }

    public Format format() {
        return format;
    }

    /** @throws Problem if the request is malformed */
    public Asked read(QueryString query) {
        Inputs given = inputs.read(query);
        Selection selection = selections.selection(given);
        return new Asked(selection, selections.projection(given), places.read(given, selection), given);
    }

    /** Whether the format leaves this request to the upstream, because it gives no position and no size. */
    public boolean passesThrough(QueryString query) {
        return format.edges().unpaged() == Edges.Unpaged.PASSTHROUGH && !gives(query, false);
    }

    /** Whether automatic mode takes this for a request for a page. */
    public boolean isEngagedBy(QueryString query) {
        return gives(query, format.syntax().queryEngages());
    }

    /** The query that asks the upstream for its second row alone, as this client would. */
    public QueryString secondRow(Asked asked) {
        return moves.secondRow(asked);
    }

    public boolean needsAnnotations(Asked asked) {
        return asked.inputs().framing().superjson();
    }

    /**
     * @param address the request's absolute URL, without its query
     * @throws Problem if the page lies beyond the last and the format refuses that
     */
    public Reply render(Asked asked, Found found, String address) {
        places.checkWithin(asked.place(), found.page().total());
        PageLinks links = new PageLinks(format.syntax(), moves, asked, found, address);
        return (asked.place().isUnpaged() ? unpaged : paged).write(format.edges(), asked, found, links);
    }

    public Reply error(Problem problem, String path, QueryString query, Instant now) {
        return errors.write(problem, inputs.framingOf(query), path, now);
    }

    private boolean gives(QueryString query, boolean orSortOrFilter) {
        try {
            Inputs given = inputs.read(query);
            return given.givesPaging() || (orSortOrFilter && given.givesSortOrFilter());
        } catch (Problem unreadable) {
            return true;
        }
    }
}
