package dgmtap.cli.commands;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.files.InputOptions;
import dgmtap.cli.live.DeferredRecording;
import dgmtap.cli.options.Filters;
import dgmtap.cli.options.TransportAddress;
import dgmtap.cli.output.ReplayReport;
import dgmtap.cli.output.ReportFormat;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.described.DescribedProtocol;
import dgmtap.described.message.DecodedMessage;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import dgmtap.reference.host.NettyHost;
import dgmtap.replay.Mapping;
import dgmtap.replay.Replay;
import dgmtap.replay.ReplayResult;
import dgmtap.replay.ReplaySettings;
import dgmtap.replay.script.Script;
import dgmtap.replay.script.ScriptBuilder;
import dgmtap.replay.script.Step;
import dgmtap.replay.script.UnreplayableException;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        header = "Play the clients of a recording to a server, and list the replies that differ.",
        description = "It repeats all that the clients did, and may create accounts. Use it on your own server."
                + " It talks only to --upstream.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dgmtap replay game.pcapng --upstream 1379 --speed max",
            "  dgmtap replay cache.pcap --plugin redis --upstream 6379"
        })
final class ReplayCommand implements Callable<Integer> {
    private static final double MIN_SPEED = 0.01;

    /** The recording is held in memory, and may take this part of the heap. */
    private static final int HEAP_DIVISOR = 4;

    private final Console console;

    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private InputOptions inputs = new InputOptions();

    @Option(
            names = "--upstream",
            paramLabel = "[HOST:]PORT",
            required = true,
            converter = TransportAddress.Converter.class,
            description = "The server. TCP or UDP is used as in the recording.")
    private @Nullable TransportAddress upstream;

    @Option(names = "-Y", paramLabel = "FILTER", description = "Replay only the connections with a matching message.")
    private String filter = "";

    @Option(names = "--speed", paramLabel = "N|max", description = "How many times faster than recorded. Default: 1.")
    private String speed = "1";

    @Option(
            names = "--ignore",
            paramLabel = "FIELD",
            split = ",",
            description = "Do not compare this field, or this type of message.")
    private List<String> ignored = new ArrayList<>();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How much longer than recorded a reply may take. Default: 5.")
    private int timeout = 5;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = ReportFormat.Converter.class,
            description = "text (default), json or junit.")
    private ReportFormat format = ReportFormat.TEXT;

    @Option(names = "-w", paramLabel = "FILE", description = "Record the replay as pcapng, for view.")
    private @Nullable Path recording;

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    ReplayCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Failure.requireRange("--timeout", timeout, 1, 3600);
        double factor = speedFactor();
        List<Protocol> given = options.protocols();
        try (Shutdown shutdown = new Shutdown(console)) {
            String name;
            Script script;
            try (InputFile input = inputs.open(console, true)) {
                name = input.name();
                script = read(input, options.withDefinitions(given, input.definitions()));
            }
            ReplayResult result = replay(script, factor, shutdown);
            if (result.verdict() == ReplayResult.Verdict.UNREACHABLE) {
                throw new Failure("cannot connect to " + upstream + ": " + result.doubt());
            }
            print(name, result);
            return switch (result.verdict()) {
                case SAME -> ExitStatus.OK;
                case DIFFERENT -> ExitStatus.FOUND_ERROR;
                default -> ExitStatus.FAILED;
            };
        }
    }

    private double speedFactor() {
        if (speed.equals("max")) {
            return Double.POSITIVE_INFINITY;
        } else if (!speed.matches("\\d*\\.?\\d+") || Double.parseDouble(speed) < MIN_SPEED) {
            throw new Failure("--speed takes max or a number from " + MIN_SPEED + ", not " + Sanitiser.quote(speed));
        }
        return Double.parseDouble(speed);
    }

    private Script read(InputFile input, List<Protocol> protocols) {
        ScriptBuilder builder = new ScriptBuilder(
                protocols,
                ReplayCommand::answersInOrder,
                Filters.parse(filter, protocols),
                Runtime.getRuntime().maxMemory() / HEAP_DIVISOR);
        Summary summary = input.analyse(options.newAnalysis(protocols, builder));
        input.requireWhole();
        if (input.wasInterrupted()) {
            throw new Failure("interrupted; nothing was replayed");
        } else if (summary.messages() == 0) {
            throw new Failure("cannot replay " + input.name() + ": " + summary.whyNoMessages());
        }
        input.warnAbout(summary, AnalysisOptions.FINDINGS_ABOUT_OPTIONS, console);
        try {
            return builder.build();
        } catch (UnreplayableException e) {
            throw new Failure("cannot replay " + input.name() + ": " + e.getMessage());
        }
    }

    private static boolean answersInOrder(Protocol protocol) {
        return protocol instanceof DescribedProtocol described
                && described.keys().pairs().size() == 1
                && described.keys().pairs().get(0).key() == null;
    }

    /** Returns the names of {@code --ignore}, without the protocol's name that filters put before a field. */
    private Set<String> ignoredNames(Protocol protocol) {
        Vocabulary vocabulary = protocol.vocabulary();
        Set<String> known = new HashSet<>(vocabulary.valueNames().getOrDefault("type", Set.of()));
        vocabulary.fields().keySet().forEach(field -> known.addAll(List.of(field.split("\\.", -1))));
        String prefix = protocol.names().get(0) + ".";
        Set<String> names = new HashSet<>();
        for (String typed : ignored) {
            String name = typed.startsWith(prefix) ? typed.substring(prefix.length()) : typed;
            for (String part : name.split("\\.", -1)) {
                if (!known.contains(part)) {
                    throw new Failure("--ignore: " + protocol.names().get(0) + " has no field or type "
                            + Sanitiser.quote(part)
                            + Words.nearest(part, known)
                                    .map(near -> "; did you mean " + near + "?")
                                    .orElse(""));
                }
            }
            names.add(name);
        }
        return names;
    }

    private ReplayResult replay(Script script, double factor, Shutdown shutdown) {
        Set<String> names = ignoredNames(script.protocol());
        Mapping mapping = new Abilities(requireNonNull(spec)).replayMapping(script);
        CompletableFuture<ReplayResult> result = new CompletableFuture<>();
        CompletableFuture<Boolean> bug = new CompletableFuture<>();
        try (EventLog log = new EventLog(console)) {
            long seconds = Math.round(script.duration().toMillis() / 1000.0 / factor);
            log.accept("replaying " + Words.count(script.count(Step.Kind.SEND), "message") + " to " + upstream
                    + (seconds < 2 ? "" : ", for about " + Words.number(seconds) + " s; --speed max is faster"));
            DeferredRecording file = new DeferredRecording(recording, log);
            ReplaySettings settings = new ReplaySettings(
                    Endpoint.of(requireNonNull(upstream).address().preferred()),
                    factor,
                    Duration.ofSeconds(timeout),
                    names,
                    content -> content instanceof DecodedMessage described ? described.varyingFields() : Set.of(),
                    file::write);
            try (NettyHost host = new NettyHost(
                    e -> {
                        log.reportBug(e);
                        bug.complete(true);
                    },
                    log::warn)) {
                host.addNamedHost(upstream.address());
                Replay replay = new Replay(host, script, mapping, settings, result::complete);
                host.run(replay::start);
                shutdown.await(result, bug);
                host.run(() -> replay.stop(bug.isDone() ? "the replay met a bug" : "the replay was interrupted"));
            } finally {
                file.close();
            }
        }
        if (!result.isDone()) {
            throw new Failure("the replay met a bug, and has no result");
        }
        return result.join();
    }

    private void print(String name, ReplayResult result) {
        try {
            new ReplayReport(name, String.valueOf(upstream), result).print(console.printer(), format);
        } catch (UncheckedIOException e) {
            // The exit status must give the result even if the reader has closed the pipe.
            if (!Console.isBrokenPipe(e)) {
                throw e;
            }
        }
    }
}
