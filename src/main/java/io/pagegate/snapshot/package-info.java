/** One upstream list: its bytes as they came, where each row lies, and typed columns read from them. */
@NullMarked
package io.pagegate.snapshot;

import org.jspecify.annotations.NullMarked;
