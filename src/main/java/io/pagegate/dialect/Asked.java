package io.pagegate.dialect;

import io.pagegate.format.Role;
import io.pagegate.http.QueryString;
import io.pagegate.problem.Fault;
import io.pagegate.query.Projection;
import io.pagegate.query.Selection;
import io.pagegate.query.Window;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a request asks of a list, whichever dialect it spoke. */
public final class Asked {
    private final Selection selection;
    private final Projection projection;
    private final Place place;
    private final Inputs inputs;
    private final @Nullable String snapshot;

    Asked(Selection selection, Projection projection, Place place, Inputs inputs) {
        this.selection = selection;
        this.projection = projection;
        this.place = place;
        this.inputs = inputs;
        Given named = inputs.one(Role.SNAPSHOT);
        String given = named == null ? null : named.text(Fault.INVALID_PARAMETER);
        this.snapshot =
                place.window() instanceof Window.From from ? from.cursor().snapshot() : given;
    }

    public Selection selection() {
        return selection;
    }

    public Projection projection() {
        return projection;
    }

    public Window window() {
        return place.window();
    }

    /** The version of the list that a link or a cursor asks for. */
    public @Nullable String snapshot() {
        return snapshot;
    }

    /** The parameters that are the upstream's business. */
    public QueryString forwarded() {
        return inputs.forwarded();
    }

    /** The format's parameter names that the request used. */
    public List<String> spellings() {
        return inputs.spellings();
    }

    /** The names by which it gave its position and size. */
    public String pagingSpelling() {
        return place.name() + "&" + place.sizeName();
    }

    Place place() {
        return place;
    }

    Inputs inputs() {
        return inputs;
    }
}
