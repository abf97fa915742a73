package dgmtap.cli.live;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Screens;
import dgmtap.cli.files.CaptureExport;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.options.Filters;
import dgmtap.cli.output.MessagePrinter;
import dgmtap.cli.output.ReportPrinter;
import dgmtap.cli.protocols.DescriptionFiles;
import dgmtap.files.FileErrors;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.input.InputSource;
import dgmtap.live.Recording;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.screen.PacketExport;
import dgmtap.stream.Moment;
import dgmtap.trace.TraceWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Passes a live analysis on to the screen or the text listing, and to the trace, and opens the recording. If writing to
 * one of them fails, it is dropped with a warning, and the others continue.
 */
public final class LiveOutput implements AnalysisListener {
    private final Console console;
    private final LiveOptions options;
    private final EventLog log;

    private final Printer printer;
    private final Filter filter;
    private final List<Protocol> protocols;
    private final @Nullable LiveScreen screen;
    private final List<Sink> sinks = new ArrayList<>();

    private record Sink(String name, AnalysisListener listener, Printer out, Consumer<Summary> onFinish) {}

    /** Files are created only by {@link #openFiles}, so that a command that cannot start touches none. */
    public LiveOutput(
            Console console,
            LiveOptions options,
            List<Protocol> protocols,
            BiFunction<List<Protocol>, AnalysisListener, Analysis> newAnalysis,
            EventLog log) {
        this.console = console;
        this.options = options;
        this.log = log;

        this.printer = console.printer();
        this.protocols = protocols;
        filter = Filters.parse(options.filter, protocols);
        screen = options.opensScreen(console)
                ? new LiveScreen(
                        console,
                        protocols,
                        filter,
                        /* holdsSecrets= */ true,
                        packetExport(listener -> newAnalysis.apply(latestProtocols(), listener)),
                        log)
                : null;

        if (screen != null) {
            sinks.add(new Sink("the screen", screen.decoding, printer, summary -> {}));
        } else if (!options.quiet && options.format == LiveOptions.Format.TEXT) {
            sinks.add(new Sink(
                    "the messages",
                    new MessagePrinter(printer, filter, false, false),
                    printer,
                    summary -> printer.endLine()));
        }
    }

    private List<Protocol> latestProtocols() {
        return screen == null ? protocols : screen.decoding.journal().protocols();
    }

    /** Live packets are kept only in the recording, so that is where the screen saves them from. */
    private PacketExport packetExport(Function<AnalysisListener, Analysis> newAnalysis) {
        Path recording = options.recording;
        if (recording == null || (Files.exists(recording) && !Files.isRegularFile(recording))) {
            return PacketExport.unavailable(
                    "Live packets are kept only if you start with -w FILE. Press e to save the messages.");
        }
        return new CaptureExport(
                () -> InputFile.open(
                        List.of(recording), InputSource.NO_LIMIT, UnaryOperator.identity(), console, false),
                newAnalysis);
    }

    @Nullable
    Breakpoint breakpoint() {
        return screen == null ? null : screen.breakpoint;
    }

    /**
     * Has the screen, if there is one, decode again whenever a description file is saved. Call it before the analysis
     * is given to its source.
     *
     * @param newAnalysis makes the like of {@code analysis} with other protocols, or throws {@link Failure}
     */
    public void reloadOnSave(
            DescriptionFiles files,
            Analysis analysis,
            BiFunction<List<Protocol>, AnalysisListener, Analysis> newAnalysis) {
        if (screen != null && !files.byFile().isEmpty()) {
            screen.reloadOnSave(files, analysis, newAnalysis);
        }
    }

    boolean records() {
        return options.recording != null;
    }

    /** Returns the screen, or null if the command prints text. If the user did not ask for text, it logs the reason. */
    @Nullable
    public LiveScreen screenOrWarn() {
        if (options.wantsScreen() && screen == null) {
            Screens.whyUnavailable(console, false).ifPresent(reason -> log.warn("printing text, because " + reason));
        }
        return screen;
    }

    @Override
    public boolean wantsInsights() {
        return screen != null;
    }

    /**
     * Creates the trace and the recording that the options name, and returns the recording. Call it before any traffic.
     */
    public Recording openFiles(int linkType) {
        if (options.trace != null) {
            Writer file = Console.writerTo(OutputFile.TRACE.create(options.trace, log));
            TraceWriter trace = new TraceWriter(file, TraceWriter.Layout.LINES, Filter.ALL, protocols);
            sinks.add(new Sink(
                    options.trace.toString(), trace, new Printer(file, false, console.columns()), trace::finish));
        }
        Recording recording = openRecording(options.recording, linkType, log);
        if (options.format != LiveOptions.Format.TEXT) {
            startJson();
        }
        return recording;
    }

    private void startJson() {
        TraceWriter.Layout layout =
                options.format == LiveOptions.Format.JSON ? TraceWriter.Layout.DOCUMENT : TraceWriter.Layout.LINES;
        TraceWriter json = new TraceWriter(console.out(), layout, filter, protocols);
        sinks.add(new Sink("the messages", options.quiet ? AnalysisListener.SILENT : json, printer, json::finish));
    }

    /** Without a file, it records nothing. */
    static Recording openRecording(@Nullable Path file, int linkType, EventLog log) {
        if (file == null) {
            return new Recording();
        }
        try {
            return new Recording(file.toString(), OutputFile.CAPTURE.create(file, log), linkType, log::warn);
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        }
    }

    @Override
    public void started(Moment first) {
        forEachSink(sink -> sink.listener.started(first));
    }

    @Override
    public void message(Message message) {
        forEachSink(sink -> sink.listener.message(message));
    }

    @Override
    public void finding(Finding finding) {
        forEachSink(sink -> sink.listener.finding(finding));
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        forEachSink(sink -> sink.listener.event(protocol, event));
    }

    public void flush() {
        forEachSink(sink -> sink.out.flush());
    }

    /** Completes the trace and prints the summary. Call it once the analysis has ended. */
    public void finish(String name, Summary summary, boolean verified) {
        forEachSink(sink -> sink.onFinish.accept(summary));
        flush();
        if (options.format == LiveOptions.Format.TEXT) {
            new ReportPrinter(printer)
                    .print(name, screen == null ? summary : screen.decoding.finish(summary), verified);
        }
        printer.flush();
    }

    private void forEachSink(Consumer<Sink> step) {
        for (Iterator<Sink> all = sinks.iterator(); all.hasNext(); ) {
            Sink sink = all.next();
            try {
                step.accept(sink);
            } catch (UncheckedIOException e) {
                all.remove();
                log.warn("cannot write " + sink.name + ": " + FileErrors.reason(e.getCause()) + "; all else goes on");
            }
        }
    }
}
