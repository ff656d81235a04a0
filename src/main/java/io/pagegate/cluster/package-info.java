/** Shares invalidation between nodes through Redis, which holds one counter for each route and nothing else. */
@NullMarked
package io.pagegate.cluster;

import org.jspecify.annotations.NullMarked;
