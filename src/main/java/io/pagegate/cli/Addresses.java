package io.pagegate.cli;

import io.pagegate.config.Sources;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where to listen. */
final class Addresses {
    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Where clients connect. Default: 127.0.0.1:8080.")
    @Nullable
    String listen;

    @Option(
            names = "--admin",
            paramLabel = "HOST:PORT",
            description = "Metrics, health and the explorer. Default: 127.0.0.1:9090.")
    @Nullable
    String admin;

    Map<Sources.Shortcut, String> flags() {
        Map<Sources.Shortcut, String> flags = new EnumMap<>(Sources.Shortcut.class);
        flags.put(Sources.Shortcut.LISTEN, listen);
        flags.put(Sources.Shortcut.ADMIN, admin);
        flags.values().removeIf(Objects::isNull);
        return flags;
    }
}
