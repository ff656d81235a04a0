/** The five steps from a request to a page. */
@NullMarked
package io.pagegate.listing;

import org.jspecify.annotations.NullMarked;
