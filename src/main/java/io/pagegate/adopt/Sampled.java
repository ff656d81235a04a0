package io.pagegate.adopt;

import io.pagegate.document.Mapping;
import io.pagegate.document.Node;
import io.pagegate.document.Scalar;
import io.pagegate.document.Sequence;
import io.pagegate.format.Format;
import io.pagegate.format.PageSigns;
import io.pagegate.format.PageView;
import io.pagegate.http.Headers;
import io.pagegate.probe.Probe;
import io.pagegate.problem.Fault;
import io.pagegate.problem.Problem;
import io.pagegate.route.ListLayout;
import io.pagegate.snapshot.Allowance;
import io.pagegate.snapshot.Bytes;
import io.pagegate.snapshot.ListHints;
import io.pagegate.snapshot.ListReader;
import io.pagegate.snapshot.Reading;
import io.pagegate.snapshot.Snapshot;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A list as an upstream gave it.
 *
 * @param ambiguous whether the proxy would need to be told where the rows are
 */
record Sampled(Snapshot rows, Headers headers, boolean ambiguous) {

    /** @throws Problem if the answer holds no list */
    static Sampled of(Probe.Response response, @Nullable String items, boolean trpc) {
        if (response.status() == 204) {
            return new Sampled(Snapshot.empty(), response.headers(), false);
        }
        if (response.status() != 200 && response.status() != 206) {
            throw new Problem(Fault.UPSTREAM_NOT_A_LIST, "it answers with status " + response.status());
        }
        ListHints hints = new ListHints(
                items,
                trpc ? ListLayout.TRPC_WRAPPERS : List.of(),
                response.headers().joined("content-type"),
                Bytes.MAX_LENGTH);
        Reading reading = ListReader.read(Bytes.of(response.body()), hints, Allowance.UNLIMITED);
        if (reading instanceof Reading.Listed listed) {
            return new Sampled(listed.snapshot(), response.headers(), items != null);
        }
        if (reading instanceof Reading.Unclear unclear
                && items == null
                && !unclear.candidates().isEmpty()) {
            return of(response, unclear.candidates().get(0), trpc);
        }
        throw new Problem(
                Fault.UPSTREAM_NOT_A_LIST,
                reading instanceof Reading.Unclear ? "its answer holds no array" : "its answer reports a failure");
    }

    int size() {
        return rows.size();
    }

    List<String> itemsPath() {
        return rows.envelope().itemsPath();
    }

    Mapping envelope() {
        return rows.envelope().outline();
    }

    Optional<String> signOfPaging() {
        return PageSigns.find(headers, envelope(), itemsPath(), size());
    }

    /** Whether this begins with the other's row at that place. */
    boolean startsAt(Sampled other, int row) {
        return size() > 0 && row < other.size() && rows.rowText(0).equals(other.rows.rowText(row));
    }

    /** As a client of a format would see it, with a row's worth of nothing for each row. */
    PageView viewAs(Format format) {
        Node placeholders = Sequence.of(Collections.nCopies(size(), Scalar.NULL));
        return PageView.of(
                format,
                format.paged(),
                itemsPath().isEmpty() ? placeholders : envelope().withAt(itemsPath(), placeholders),
                headers);
    }
}
