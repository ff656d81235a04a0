/** Talks to upstreams: list fetches, paged upstreams, and all that passes through. */
@NullMarked
package io.pagegate.upstream;

import org.jspecify.annotations.NullMarked;
