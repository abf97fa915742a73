package dgmtap.cli.commands;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.live.DeferredRecording;
import dgmtap.cli.output.ProbeReport;
import dgmtap.cli.output.ReportFormat;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.ScriptRunner;
import dgmtap.reference.host.NettyHost;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What both probes share: which cases run, and where the results go. */
final class ProbeOptions {
    @Option(names = "--list", description = "List the cases, and run none.")
    boolean list;

    @Option(
            names = "--only",
            paramLabel = "CASE",
            split = ",",
            description = "Run only these cases. A * stands for any text, as in 'join-*'.")
    private List<String> only = new ArrayList<>();

    @Option(names = "--skip", paramLabel = "CASE", split = ",", description = "Leave these cases out.")
    private List<String> skipped = new ArrayList<>();

    @Option(names = "--from", paramLabel = "CASE", description = "Begin at this case, as after a crash.")
    private String from = "*";

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long an answer may take. Default: 5.")
    private int timeout = 5;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = ReportFormat.Converter.class,
            description = "text (default), json or junit.")
    private ReportFormat format = ReportFormat.TEXT;

    @Option(names = "-w", paramLabel = "FILE", description = "Record the run as pcapng, for view.")
    private @Nullable Path recording;

    /** Runs the selected cases, and returns the revision that was spoken, if any was. */
    interface Run {
        Optional<String> on(NettyHost host, ProbeSettings settings, EventLog log);
    }

    /**
     * Lists or runs the selected cases, and returns the exit status. A slow case runs only with {@code slow}, or if
     * {@code --only} gives its exact name.
     */
    int run(Console console, String subject, List<CaseLabel> all, boolean slow, Run run) {
        Failure.requireRange("--timeout", timeout, 1, 3600);
        Stream.of(only, skipped, List.of(from)).flatMap(List::stream).forEach(pattern -> requireKnown(pattern, all));
        List<CaseLabel> rest =
                all.stream().dropWhile(label -> !matches(List.of(from), label)).toList();
        Predicate<CaseLabel> selection = label -> rest.contains(label)
                && (only.isEmpty() || matches(only, label))
                && !matches(skipped, label)
                && (!label.isSlow() || slow || list || only.contains(label.id()));
        ProbeReport report = new ProbeReport(console.printer(), format);
        if (list) {
            report.list(all.stream().filter(selection).toList());
            return ExitStatus.OK;
        }
        Optional<String> revision;
        try (EventLog log = new EventLog(console)) {
            DeferredRecording file = new DeferredRecording(recording, log);
            try (NettyHost host = new NettyHost(log::reportBug, log::warn)) {
                SecureRandom random = new SecureRandom();

                revision = run.on(
                        host,
                        new ProbeSettings(
                                ScriptRunner.on(host),
                                random,
                                Duration.ofSeconds(timeout),
                                file::write,
                                selection,
                                report::add),
                        log);
                // A run without traffic gets its file too.
                file.open();
            } finally {
                file.close();
            }
        }
        return report.finish(subject, revision);
    }

    private static boolean matches(List<String> patterns, CaseLabel label) {
        return patterns.stream()
                .anyMatch(pattern -> label.id().matches(Pattern.quote(pattern).replace("*", "\\E.*\\Q")));
    }

    private static void requireKnown(String pattern, List<CaseLabel> all) {
        if (all.stream().noneMatch(label -> matches(List.of(pattern), label))) {
            throw new Failure("there is no case " + Sanitiser.quote(pattern) + "; "
                    + Words.nearest(pattern, all.stream().map(CaseLabel::id).toList())
                            .map(near -> "did you mean " + near + "?")
                            .orElse("--list names them"));
        }
    }
}
