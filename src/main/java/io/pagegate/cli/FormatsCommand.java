package io.pagegate.cli;

import io.pagegate.format.Formats;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code pagegate formats}. */
@Command(name = "formats", description = "Lists the built-in formats, or prints one as YAML to paste under 'format:'.")
final class FormatsCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "The format to print.")
    private @Nullable String name;

    FormatsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (name == null) {
            Formats.NAMES.forEach(each -> terminal.out()
                    .printf("%-12s %s%n", each, Formats.builtIn(each).description()));
        } else {
            terminal.out().print(Formats.print(Formats.builtIn(name)));
        }
        return 0;
    }
}
