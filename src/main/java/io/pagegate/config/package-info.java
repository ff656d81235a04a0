/** Turns text into validated settings, whole or not at all. */
@NullMarked
package io.pagegate.config;

import org.jspecify.annotations.NullMarked;
