package dgmtap.cli.commands;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.ListenerPair;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.files.FilePaths;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.InputOptions;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.files.PacketOutput;
import dgmtap.cli.listing.Listing;
import dgmtap.cli.listing.ListingOptions;
import dgmtap.cli.options.Filters;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.filter.Filter;
import dgmtap.protocol.Protocol;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "read",
        header = "List the messages of a capture, or export them or their packets.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dgmtap read game.pcap -Y 'type == ROUND && round_number > 100'",
            "  dgmtap read game.pcap -Y finding -V -x",
            "  dgmtap read game.pcap -T fields -e frame.number -e ip.src -e type",
            "  dgmtap read day.pcap -Y 'severity == error' -w report.pcapng",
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

    @Option(
            names = "-w",
            paramLabel = "FILE",
            description = "Write the packets as pcapng, with findings as their comments. With -Y, only those of the"
                    + " matching connections and of those that their verdicts rest on.")
    private @Nullable Path packetFile;

    @Option(names = "-P", description = "List the messages in spite of -w.")
    private boolean listsAnyway;

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    ReadCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (packetFile == null) {
            List<Protocol> given = options.protocols();
            try (InputFile input = open(given)) {
                List<Protocol> protocols = options.withDefinitions(given, input.definitions());
                BiFunction<Writer, Printer, Listing> listing = prepareListing(protocols);
                finish(input, list(listing, console, input, listener -> options.newAnalysis(protocols, listener)));
            }
        } else {
            writePackets(packetFile);
        }
        return ExitStatus.OK;
    }

    /** A filter may name fields that a trace defines, so it is compiled after the input is opened. */
    private InputFile open(List<Protocol> given) {
        try {
            return inputs.open(console, textFile() != null || !console.outIsTerminal());
        } catch (Failure unreadable) {
            // A mistake in the options is reported first.
            prepareListing(given);
            throw unreadable;
        }
    }

    private BiFunction<Writer, Printer, Listing> prepareListing(List<Protocol> protocols) {
        return listingOptions.prepare(protocols, parseFilter(protocols));
    }

    private Filter parseFilter(List<Protocol> protocols) {
        return Filters.parse(
                filterText,
                protocols,
                () -> inputs.protocolsSeen(console, listener -> options.newAnalysis(protocols, listener)));
    }

    @SuppressWarnings("try") // The Shutdown does its work by being open.
    private void writePackets(Path file) {
        List<Protocol> protocols = options.protocols();
        Filter filter = parseFilter(protocols);
        BiFunction<Writer, Printer, Listing> listing = listingOptions.prepare(protocols, filter);
        boolean lists = listsAnyway || listingOptions.isGiven() || output != null;
        boolean printsList = lists && textFile() == null;
        if (printsList && FilePaths.isDash(file)) {
            throw new Failure("the packets and the list cannot both go to standard output; name a file for one");
        }
        Function<AnalysisListener, Analysis> newAnalysis = listener -> options.newAnalysis(protocols, listener);
        // Ctrl-C is the usual end of a live pipe, and what has been read by then is written.
        boolean readsPipe =
                inputs.files().stream().anyMatch(each -> FilePaths.isDash(each) || !Files.isRegularFile(each));
        try (Shutdown shutdown = readsPipe ? new Shutdown(console) : null;
                PacketOutput packets = new PacketOutput(file, filter, newAnalysis, console);
                InputFile input = inputs.open(packets::rereadable, console, !printsList || !console.outIsTerminal())) {
            Function<AnalysisListener, Analysis> withPackets =
                    listener -> newAnalysis.apply(new ListenerPair(listener, packets.listener()));
            // The packets are written even if the reader of the list has gone.
            Summary summary = lists
                    ? list(listing, console.ignoringBrokenPipe(), input, withPackets)
                    : input.analyse(newAnalysis.apply(packets.listener()));
            packets.write(input, summary);
            finish(input, summary);
        }
    }

    private @Nullable Path textFile() {
        return output == null || FilePaths.isDash(output) ? null : output;
    }

    /** Runs the analysis, and lists its results on the console or in the file of -o. */
    private Summary list(
            BiFunction<Writer, Printer, Listing> begin,
            Console target,
            InputFile input,
            Function<AnalysisListener, Analysis> newAnalysis) {
        Path file = textFile();
        try (Writer opened = file == null ? null : Console.writerTo(OutputFile.TEXT.create(file, console::say))) {
            Printer printer = opened == null ? target.printer() : new Printer(opened, false, Console.DEFAULT_COLUMNS);
            Listing listing = begin.apply(opened == null ? target.out() : opened, printer);
            Summary summary = input.analyseLive(newAnalysis.apply(listing.listener()), printer::flush);
            listing.ending().accept(summary);
            printer.flush();
            return summary;
        } catch (IOException e) {
            throw Failure.cannot("write", String.valueOf(file), e);
        }
    }

    private void finish(InputFile input, Summary summary) {
        input.warnAbout(summary, AnalysisOptions.FINDINGS_ABOUT_OPTIONS, console);
        input.requireWhole();
    }
}
