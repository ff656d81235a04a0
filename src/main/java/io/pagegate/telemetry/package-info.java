/** Metrics and logs. This is the only place that knows a metric's name. */
@NullMarked
package io.pagegate.telemetry;

import org.jspecify.annotations.NullMarked;
