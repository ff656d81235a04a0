/** Listeners, reload, the admin port and the explorer. */
@NullMarked
package io.pagegate.server;

import org.jspecify.annotations.NullMarked;
