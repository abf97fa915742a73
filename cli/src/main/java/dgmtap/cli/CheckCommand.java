package dgmtap.cli;

import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.finding.Severity;
import dgmtap.protocol.Protocol;
import dgmtap.trace.SummaryJson;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        header = "Say who broke the protocol in a capture, in which byte, and what to change.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {"  dgmtap check game.pcap", "  dgmtap check game.pcap --format junit --fail-on warning > report.xml"})
final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = InputFile.DESCRIPTION)
    private Path file = Path.of("-");

    @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), json or junit.")
    private Format format = Format.TEXT;

    @Option(names = "--fail-on", paramLabel = "SEVERITY", description = "Exit with 1 on: error (default) or warning.")
    private Severity failOn = Severity.ERROR;

    @Mixin
    private ProtocolOptions options = new ProtocolOptions();

    enum Format {
        TEXT,
        JSON,
        JUNIT
    }

    CheckCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        List<Protocol> protocols = options.protocols();
        try (InputFile input = InputFile.open(file, console, true)) {
            Summary summary = input.analyse(options.newAnalysis(protocols, AnalysisListener.SILENT));
            print(input.name(), summary, protocols);
            if (format != Format.TEXT || !console.outIsTerminal()) {
                input.warnAbout(summary, console);
            }
            input.requireWhole();
            return summary.hasFinding(failOn) ? Main.FOUND_ERROR : Main.FINE;
        }
    }

    private void print(String name, Summary summary, List<Protocol> protocols) {
        Printer out = console.printer();
        try {
            switch (format) {
                case TEXT -> new ReportPrinter(out).print(name, summary, options.verifies());
                case JSON -> out.raw(SummaryJson.pretty(summary) + "\n");
                case JUNIT -> out.raw(JunitReport.of(name, summary, ProtocolOptions.allRules(protocols), failOn));
            }
            out.flush();
        } catch (UncheckedIOException e) {
            // The verdict stands even if nobody reads the report.
            if (!Console.isBrokenPipe(e)) {
                throw e;
            }
        }
    }
}
