/** Helps a team begin: writes a config from what a service answers, and describes a config in OpenAPI. */
@NullMarked
package io.pagegate.adopt;

import org.jspecify.annotations.NullMarked;
