/** Keys, freshness, shared fetches, invalidation and the memory budget. */
@NullMarked
package io.pagegate.cache;

import org.jspecify.annotations.NullMarked;
