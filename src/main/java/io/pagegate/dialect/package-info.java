/** A server's view of a format: parameters become a query, and a page becomes a response. */
@NullMarked
package io.pagegate.dialect;

import org.jspecify.annotations.NullMarked;
