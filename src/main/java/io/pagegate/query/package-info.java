/** What a client asked of a list, as values that are the same in every dialect. */
@NullMarked
package io.pagegate.query;

import org.jspecify.annotations.NullMarked;
