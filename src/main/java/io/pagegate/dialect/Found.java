package io.pagegate.dialect;

import io.pagegate.engine.Cursors;
import io.pagegate.engine.Page;
import io.pagegate.snapshot.Attachment;
import io.pagegate.snapshot.RowAnnotations;
import io.pagegate.snapshot.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page, with all that is needed to write it.
 *
 * @param attachedBytes the most that the attachments can add to one row
 * @param notes superjson's types for the rows, if the client speaks it
 */
public record Found(
        Snapshot snapshot,
        Page page,
        Cursors cursors,
        List<Attachment> attachments,
        long attachedBytes,
        @Nullable RowAnnotations notes) {}
