/** What happened, as records that any package may report. None holds a credential, a cookie or a row. */
@NullMarked
package io.pagegate.event;

import org.jspecify.annotations.NullMarked;
