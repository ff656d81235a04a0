package io.pagegate.event;

/** Takes reports from any thread, and never blocks. */
public interface Events {
    void report(Event event);
}
