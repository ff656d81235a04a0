/** The route table, and the settings of each route. */
@NullMarked
package io.pagegate.route;

import org.jspecify.annotations.NullMarked;
