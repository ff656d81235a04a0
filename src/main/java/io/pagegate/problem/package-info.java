/** The catalogue of errors that Pagegate itself answers with. */
@NullMarked
package io.pagegate.problem;

import org.jspecify.annotations.NullMarked;
