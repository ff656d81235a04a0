/** A blocking HTTP client for commands that look at someone's API: polite, bounded, and loyal to one origin. */
@NullMarked
package io.pagegate.probe;

import org.jspecify.annotations.NullMarked;
