package dgmtap.cli.commands;

import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Screens;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.files.CaptureExport;
import dgmtap.cli.files.FilePaths;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.InputOptions;
import dgmtap.cli.options.Filters;
import dgmtap.cli.output.MessagePrinter;
import dgmtap.cli.output.ReportPrinter;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.cli.reload.DescriptionWatcher;
import dgmtap.cli.reload.FileDecoding;
import dgmtap.filter.Filter;
import dgmtap.protocol.Protocol;
import dgmtap.screen.PacketExport;
import dgmtap.screen.ReloadingScreen;
import dgmtap.screen.TrafficSource;
import dgmtap.screen.widget.Notices;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "view",
        header = "Browse a capture: its messages, bytes, findings, connections and boards.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  dgmtap view game.pcap")
final class ViewCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private InputOptions inputs = new InputOptions();

    @Option(names = "-Y", paramLabel = "FILTER", description = "Begin with this filter.")
    private String filterText = "";

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    ViewCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        List<Protocol> given = options.protocols();
        boolean readsInput = inputs.files().stream().anyMatch(FilePaths::isDash);
        if (readsInput && console.terminal().hasKeyboard()) {
            throw new Failure("standard input is the keyboard; pipe a capture in, or name a file");
        }
        Optional<String> noScreen = Screens.whyUnavailable(console, readsInput);
        try (InputFile input = inputs.open(console, false)) {
            List<Protocol> protocols = options.withDefinitions(given, input.definitions());
            Filter filter = Filters.parse(
                    filterText,
                    protocols,
                    () -> inputs.protocolsSeen(console, listener -> options.newAnalysis(protocols, listener)));
            if (noScreen.isEmpty()) {
                showScreen(input, protocols, filter);
            } else {
                console.warn("printing text, because " + noScreen.get());
                Printer out = console.printer();
                Summary summary = input.analyseLive(
                        options.newAnalysis(protocols, new MessagePrinter(out, filter, false, false)), out::flush);
                out.endLine();
                new ReportPrinter(out).print(input.name(), summary, options.verifies());
                out.flush();
                input.requireWhole();
            }
        }
        return ExitStatus.OK;
    }

    private PacketExport packetExport(FileDecoding decoding) {
        return inputs.areRereadable()
                ? new CaptureExport(
                        () -> inputs.open(console, false),
                        listener -> options.newAnalysis(decoding.journal().protocols(), listener))
                : PacketExport.unavailable(
                        "A pipe's packets are not kept: use tee for that. Press e to save the messages.");
    }

    private void showScreen(InputFile input, List<Protocol> protocols, Filter filter) {
        Notices notices = new Notices();
        String name = String.valueOf(Path.of(input.name()).getFileName());
        try (FileDecoding decoding =
                        new FileDecoding(input, protocols, options, () -> inputs.open(console, false), notices);
                DescriptionWatcher watcher =
                        DescriptionWatcher.start(options.descriptionFiles(), decoding::decodeAgain, notices);
                Shutdown shutdown = new Shutdown(console)) {
            TrafficSource source = new TrafficSource(
                    name, false, decoding::progress, /* holdsSecrets= */ true, null, packetExport(decoding));
            ReloadingScreen screen = new ReloadingScreen(decoding.journal(), source, notices, watcher);
            screen.setFilter(filter, false);
            Screens.show(console, screen, () -> shutdown.isRequested() || decoding.hasFailed());
            screen.awaitExports();
            decoding.requireWhole();
        }
    }
}
