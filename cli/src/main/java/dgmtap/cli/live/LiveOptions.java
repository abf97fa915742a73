package dgmtap.cli.live;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.Screens;
import dgmtap.cli.options.Choice;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the results of a live command go. */
public final class LiveOptions {
    @Option(
            names = "-w",
            paramLabel = "FILE",
            description = "Record the traffic as pcapng. An old file is moved aside.")
    @Nullable
    Path recording;

    @Option(names = "--trace", paramLabel = "FILE", description = "Write an NDJSON trace. An old file is moved aside.")
    @Nullable
    Path trace;

    @Option(names = "-Y", paramLabel = "FILTER", description = "Show only the messages that match. Files stay whole.")
    public String filter = "";

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = FormatConverter.class,
            description = "text (default), or json or ndjson as read prints them.")
    Format format = Format.TEXT;

    @Option(names = "--quiet", description = "Print only the summary at the end.")
    boolean quiet;

    @Option(names = "--headless", description = "Print text, even on a terminal.")
    boolean headless;

    enum Format {
        TEXT,
        JSON,
        NDJSON
    }

    static final class FormatConverter extends Choice<Format> {
        FormatConverter() {
            super(Format.class);
        }
    }

    public boolean opensScreen(Console console) {
        return wantsScreen() && Screens.whyUnavailable(console, false).isEmpty();
    }

    boolean wantsScreen() {
        return !headless && !quiet && format == Format.TEXT;
    }

    /** Sets the display filter, unless the user gave one. */
    public void setDefaultFilter(String text) {
        if (filter.isEmpty()) {
            filter = text;
        }
    }
}
