package dgmtap.cli.commands;

import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.InputOptions;
import dgmtap.cli.options.Choice;
import dgmtap.cli.output.JunitReport;
import dgmtap.cli.output.ReportFormat;
import dgmtap.cli.output.ReportPrinter;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.finding.Severity;
import dgmtap.protocol.Protocol;
import dgmtap.text.Words;
import dgmtap.trace.SummaryJson;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        header = "Say who broke the protocol in a capture, in which byte, and what to change.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {"  dgmtap check game.pcap", "  dgmtap check game.pcap --format junit --fail-on warning > report.xml"})
final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private InputOptions inputs = new InputOptions();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = ReportFormat.Converter.class,
            description = "text (default), json or junit.")
    private ReportFormat format = ReportFormat.TEXT;

    @Option(
            names = "--fail-on",
            paramLabel = "SEVERITY",
            converter = SeverityConverter.class,
            description = "Exit with 1 on: error (default) or warning.")
    private Severity failOn = Severity.ERROR;

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    static final class SeverityConverter extends Choice<Severity> {
        SeverityConverter() {
            super(List.of(Severity.ERROR, Severity.WARNING), Words::label);
        }
    }

    CheckCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        List<Protocol> given = options.protocols();
        try (Shutdown shutdown = new Shutdown(console);
                InputFile input = inputs.open(console, true)) {
            List<Protocol> protocols = options.withDefinitions(given, input.definitions());
            Summary summary = input.analyse(options.newAnalysis(protocols, AnalysisListener.SILENT));
            boolean isIncomplete = shutdown.isRequested() && input.wasInterrupted();
            print(input.name(), summary, protocols, isIncomplete);
            if (isIncomplete) {
                console.warn("interrupted; the report is incomplete");
                return ExitStatus.FAILED;
            }
            if (format != ReportFormat.TEXT || !console.outIsTerminal()) {
                input.warnAbout(summary, AnalysisOptions.FINDINGS_ABOUT_OPTIONS, console);
            }
            input.requireWhole();
            return summary.hasFinding(failOn) ? ExitStatus.FOUND_ERROR : ExitStatus.OK;
        }
    }

    private void print(String name, Summary summary, List<Protocol> protocols, boolean isIncomplete) {
        Printer out = console.printer();
        try {
            switch (format) {
                case TEXT -> {
                    ReportPrinter report = new ReportPrinter(out);
                    report.print(name, summary, options.verifies());
                    if (isIncomplete) {
                        report.markIncomplete();
                    }
                }
                case JSON -> out.raw(SummaryJson.pretty(summary, isIncomplete) + "\n");
                case JUNIT ->
                    out.raw(JunitReport.of(name, summary, AnalysisOptions.allRules(protocols), failOn, isIncomplete));
            }
            out.flush();
        } catch (UncheckedIOException e) {
            // The exit status must give the result even if the reader has closed the pipe.
            if (!Console.isBrokenPipe(e)) {
                throw e;
            }
        }
    }
}
