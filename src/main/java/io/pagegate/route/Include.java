package io.pagegate.route;

import io.pagegate.http.QueryString;

/**
 * Rows of another list that a client may have attached to each row.
 *
 * @param fallback how that list is fetched when no route of its own matches
 */
public record Include(
        String name,
        PathPattern from,
        QueryString query,
        String local,
        String remote,
        boolean many,
        ListSource fallback) {}
