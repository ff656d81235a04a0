/** The commands, and all wiring. */
@NullMarked
package io.pagegate.cli;

import org.jspecify.annotations.NullMarked;
