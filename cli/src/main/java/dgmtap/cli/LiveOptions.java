package dgmtap.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the results of a live command go. */
final class LiveOptions {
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
    String filter = "";

    @Option(names = "--quiet", description = "Print only the summary at the end.")
    boolean quiet;

    @Option(names = "--headless", description = "Print text, even on a terminal.")
    boolean headless;

    boolean opensScreen(Console console) {
        return !headless && !quiet && Screens.obstacle(console, false).isEmpty();
    }
}
