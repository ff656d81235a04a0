/** Formats as data, and a client's view of one: how to ask for a page and how to read it. */
@NullMarked
package io.pagegate.format;

import org.jspecify.annotations.NullMarked;
