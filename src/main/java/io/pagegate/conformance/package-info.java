/** A black-box checker for any paginated API. It shares no paging code with the proxy, or one bug would pass its own check. */
@NullMarked
package io.pagegate.conformance;

import org.jspecify.annotations.NullMarked;
