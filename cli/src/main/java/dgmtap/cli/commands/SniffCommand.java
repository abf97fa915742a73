package dgmtap.cli.commands;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.live.LiveOptions;
import dgmtap.cli.live.LiveOutput;
import dgmtap.cli.live.LiveScreen;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.live.Recording;
import dgmtap.protocol.Protocol;
import dgmtap.sniff.SniffException;
import dgmtap.sniff.Sniffer;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sniff",
        header = "Check the traffic on a network interface as it happens. Needs libpcap, and the right to capture.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  sudo dgmtap sniff -i lo -w game.pcapng")
final class SniffCommand implements Callable<Integer> {
    private final Console console;

    @Option(
            names = "-i",
            paramLabel = "INTERFACE",
            description = "Where to capture. Without it, the interfaces are listed.")
    private @Nullable String device;

    @Option(
            names = {"-D", "--list"},
            description = "List the interfaces.")
    private boolean list;

    @Option(
            names = "-f",
            paramLabel = "BPF",
            description = "A capture filter, as for tcpdump. Default: tcp or udp. Peers use any port.")
    private String filter = "tcp or udp";

    @Option(
            names = {"-p", "--no-promiscuous-mode"},
            description = "Do not put the interface into promiscuous mode, which shows other hosts' traffic too.")
    private boolean notPromiscuous;

    @Mixin
    private LiveOptions live = new LiveOptions();

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    SniffCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        try {
            if (list || device == null) {
                Printer out = console.printer();
                Sniffer.interfaces().forEach(out::line);
                out.flush();
            } else {
                sniff(device);
            }
            return ExitStatus.OK;
        } catch (SniffException e) {
            throw new Failure(String.valueOf(e.getMessage()));
        }
    }

    private void sniff(String name) throws SniffException {
        List<Protocol> protocols = options.protocols();
        try (Shutdown shutdown = new Shutdown(console);
                EventLog log = new EventLog(console)) {
            LiveOutput output = new LiveOutput(console, live, protocols, options::newAnalysis, log);
            Analysis analysis = options.newAnalysis(protocols, output);
            output.reloadOnSave(options.descriptionFiles(), analysis, options::newAnalysis);
            Summary summary = capture(name, new PacketFeed(analysis), output, shutdown, log);
            log.flush();
            output.finish(name, summary, options.verifies());
        }
    }

    private Summary capture(String name, PacketFeed feed, LiveOutput output, Shutdown shutdown, EventLog log)
            throws SniffException {
        try (Sniffer sniffer = Sniffer.open(name, filter, !notPromiscuous, log::warn)) {
            Recording recording = output.openFiles(sniffer.linkType());
            log.accept("capturing on " + name + "; Ctrl-C ends with a summary");
            AtomicBoolean isOver = new AtomicBoolean();
            BooleanSupplier shouldStop = () -> isOver.get() || shutdown.isRequested();
            LiveScreen screen = output.screenOrWarn();
            CompletableFuture<?> showing = screen == null
                    ? CompletableFuture.completedFuture(true)
                    : CompletableFuture.runAsync(
                            () -> {
                                try {
                                    screen.show(name, false, false, shouldStop);
                                } finally {
                                    isOver.set(true);
                                }
                            },
                            task -> new Thread(task, "screen").start());
            try {
                return sniffer.run(feed, recording, output::flush, shouldStop, log::warn);
            } finally {
                isOver.set(true);
                showing.join();
            }
        }
    }
}
