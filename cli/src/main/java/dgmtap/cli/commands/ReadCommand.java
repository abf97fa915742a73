package dgmtap.cli.commands;

import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.files.FilePaths;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.options.Choice;
import dgmtap.cli.options.Filters;
import dgmtap.cli.output.MessagePrinter;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.filter.Filter;
import dgmtap.protocol.Protocol;
import dgmtap.trace.TraceWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "read",
        header = "List the messages of a capture, or export them as a trace.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dgmtap read game.pcap -Y 'type == ROUND && round_number > 100'",
            "  dgmtap read game.pcap -Y finding -V -x",
            "  dgmtap read game.pcap --format ndjson -o game.ndjson"
        })
final class ReadCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = InputFile.DESCRIPTION)
    private List<Path> files = List.of();

    @Option(names = "-Y", paramLabel = "FILTER", description = "Show only what matches. Verdicts do not change.")
    private String filterText = "";

    @Option(names = "-V", description = "Add each message's fields and findings.")
    private boolean fields;

    @Option(names = "-x", description = "Add each message's bytes.")
    private boolean hex;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = FormatConverter.class,
            description = "text (default), json or ndjson.")
    private Format format = Format.TEXT;

    @Option(names = "-o", paramLabel = "FILE", description = "Write here rather than to standard output.")
    private @Nullable Path output;

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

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

    ReadCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        List<Protocol> protocols = options.protocols();
        Filter filter = Filters.parse(filterText, protocols);
        Path target = output == null || FilePaths.isDash(output) ? null : output;
        try (InputFile input = InputFile.open(files, console, target != null || !console.outIsTerminal())) {
            Summary summary;
            if (target == null) {
                summary = write(input, protocols, filter, console.out(), console.printer());
            } else {

                try (Writer out = Console.writerTo(OutputFile.TEXT.create(target, console::say))) {
                    summary = write(input, protocols, filter, out, new Printer(out, false, Console.DEFAULT_COLUMNS));
                } catch (IOException e) {
                    throw Failure.cannot("write", target, e);
                }
            }
            input.warnAbout(summary, AnalysisOptions.FINDINGS_ABOUT_OPTIONS, console);
            input.requireWhole();
        }
        return ExitStatus.OK;
    }

    private Summary write(InputFile input, List<Protocol> protocols, Filter filter, Writer out, Printer printer) {
        Summary summary;
        if (format == Format.TEXT) {
            summary = input.analyse(options.newAnalysis(protocols, new MessagePrinter(printer, filter, fields, hex)));
        } else {
            TraceWriter trace = new TraceWriter(
                    out, format == Format.JSON ? TraceWriter.Layout.DOCUMENT : TraceWriter.Layout.LINES, filter);
            summary = input.analyse(options.newAnalysis(protocols, trace));
            trace.finish(summary);
        }
        printer.flush();
        return summary;
    }
}
