package dgmtap.cli.commands;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.explain.FindingDetails;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.InputOptions;
import dgmtap.cli.files.ReportOutput;
import dgmtap.cli.html.HtmlReport;
import dgmtap.cli.html.Scope;
import dgmtap.cli.options.Choice;
import dgmtap.cli.output.CheckFormat;
import dgmtap.cli.output.JunitReport;
import dgmtap.cli.output.ReportPrinter;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.finding.Severity;
import dgmtap.input.InputSource;
import dgmtap.protocol.Protocol;
import dgmtap.text.Words;
import dgmtap.trace.SummaryJson;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        header = "Say who broke the protocol in a capture, in which byte, and what to change.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dgmtap check game.pcap",
            "  dgmtap check game.pcap --format html -o report.html",
            "  dgmtap check game.pcap --format junit --fail-on warning > report.xml"
        })
final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private InputOptions inputs = new InputOptions();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = CheckFormat.Converter.class,
            description = "text (default), json, junit, or html for a page to send to others.")
    private CheckFormat format = CheckFormat.TEXT;

    @Option(names = "-o", paramLabel = "FILE", description = "Write here rather than to standard output.")
    private @Nullable Path output;

    @Option(names = "--show-secrets", description = "Do not hide passwords, cookies and tokens in the HTML page.")
    private boolean showsSecrets;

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
            Analysis analysis = options.newAnalysis(protocols, AnalysisListener.SILENT);
            HtmlReport page = format == CheckFormat.HTML
                    ? new HtmlReport(analysis.keepCitedMessages(), AnalysisOptions.allRules(protocols), showsSecrets)
                    : null;
            FindingDetails details = format == CheckFormat.TEXT
                    ? new FindingDetails(analysis.keepCitedMessages(), AnalysisOptions.allRules(protocols), failOn)
                    : null;
            Summary summary = input.analyse(analysis);
            boolean isIncomplete = shutdown.isRequested() && input.wasInterrupted();
            ReportOutput.write(output, console, out -> {
                if (page != null) {
                    out.raw(page.of(summary, scopeOf(input, isIncomplete)));
                } else {
                    print(out, input.name(), summary, details, protocols, isIncomplete);
                }
            });
            if (isIncomplete) {
                console.warn("interrupted; the report is incomplete");
                return ExitStatus.FAILED;
            }
            if (format != CheckFormat.TEXT || output != null || !console.outIsTerminal()) {
                input.warnAbout(summary, AnalysisOptions.FINDINGS_ABOUT_OPTIONS, console);
            }
            input.requireWhole();
            return summary.hasFinding(failOn) ? ExitStatus.FOUND_ERROR : ExitStatus.OK;
        }
    }

    private Scope scopeOf(InputFile input, boolean isInterrupted) {
        List<String> files = input.sources().stream().map(InputSource::name).toList();
        return new Scope(files, isInterrupted, input.isDamaged(), inputs.limitsPackets(), options.verifies());
    }

    private void print(
            Printer out,
            String name,
            Summary summary,
            @Nullable FindingDetails details,
            List<Protocol> protocols,
            boolean isIncomplete) {
        if (format == CheckFormat.JSON) {
            out.raw(SummaryJson.pretty(summary, isIncomplete) + "\n");
        } else if (format == CheckFormat.JUNIT) {
            out.raw(JunitReport.of(name, summary, AnalysisOptions.allRules(protocols), failOn, isIncomplete));
        } else {
            ReportPrinter report = new ReportPrinter(out, details);
            report.print(name, summary, options.verifies());
            if (isIncomplete) {
                report.markIncomplete();
            }
        }
    }
}
