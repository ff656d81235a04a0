package io.pagegate.engine;

import java.time.Duration;
import java.time.Instant;

/** A point in time, or, where only a date was given, the whole UTC day that starts then. */
record Moment(Instant start, boolean wholeDay) {
    Instant last() {
        return wholeDay ? start.plus(Duration.ofDays(1)).minusNanos(1) : start;
    }
}
