/** A slow legacy API with believable orders, to put behind the proxy. */
@NullMarked
package io.pagegate.demo;

import org.jspecify.annotations.NullMarked;
