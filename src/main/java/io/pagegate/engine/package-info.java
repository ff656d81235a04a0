/** Answers a query on a snapshot: types, order, matching, joins, and the one place where a page is cut. */
@NullMarked
package io.pagegate.engine;

import org.jspecify.annotations.NullMarked;
