package dgmtap.cli.commands;

import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.files.FilePaths;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.InputOptions;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.listing.Listing;
import dgmtap.cli.listing.ListingOptions;
import dgmtap.cli.options.Filters;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.filter.Filter;
import dgmtap.protocol.Protocol;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "read",
        header = "List the messages of a capture, or export them as a trace.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dgmtap read game.pcap -Y 'type == ROUND && round_number > 100'",
            "  dgmtap read game.pcap -Y finding -V -x",
            "  dgmtap read game.pcap -T fields -e frame.number -e ip.src -e type",
            "  dgmtap read game.pcap --format ndjson -o game.ndjson"
        })
final class ReadCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    private InputOptions inputs = new InputOptions();

    @Option(names = "-Y", paramLabel = "FILTER", description = "Show only what matches. Verdicts do not change.")
    private String filterText = "";

    @Mixin
    private ListingOptions listingOptions = new ListingOptions();

    @Option(names = "-o", paramLabel = "FILE", description = "Write here rather than to standard output.")
    private @Nullable Path output;

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    ReadCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Path target = output == null || FilePaths.isDash(output) ? null : output;
        try (InputFile input = inputs.open(console, target != null || !console.outIsTerminal())) {
            List<Protocol> protocols = options.protocols(input.definitions());
            Filter filter = Filters.parse(filterText, protocols);
            BiFunction<Writer, Printer, Listing> listing = listingOptions.prepare(protocols, filter);
            Summary summary;
            if (target == null) {
                summary = write(input, protocols, listing, console.out(), console.printer());
            } else {
                try (Writer out = Console.writerTo(OutputFile.TEXT.create(target, console::say))) {
                    summary = write(input, protocols, listing, out, new Printer(out, false, Console.DEFAULT_COLUMNS));
                } catch (IOException e) {
                    throw Failure.cannot("write", target, e);
                }
            }
            input.warnAbout(summary, AnalysisOptions.FINDINGS_ABOUT_OPTIONS, console);
            input.requireWhole();
        }
        return ExitStatus.OK;
    }

    private Summary write(
            InputFile input,
            List<Protocol> protocols,
            BiFunction<Writer, Printer, Listing> begin,
            Writer out,
            Printer printer) {
        Listing listing = begin.apply(out, printer);
        Summary summary = input.analyseLive(options.newAnalysis(protocols, listing.listener()), printer::flush);
        listing.ending().accept(summary);
        printer.flush();
        return summary;
    }
}
