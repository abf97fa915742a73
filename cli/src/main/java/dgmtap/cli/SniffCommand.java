package dgmtap.cli;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.live.Recording;
import dgmtap.protocol.Protocol;
import dgmtap.sniff.SniffException;
import dgmtap.sniff.Sniffer;
import java.util.List;
import java.util.concurrent.Callable;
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
            description = "A capture filter, as for tcpdump. Default: tcp. Remember that peers use any port.")
    private String filter = "tcp";

    @Mixin
    private LiveOptions live = new LiveOptions();

    @Mixin
    private ProtocolOptions options = new ProtocolOptions();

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
            return Main.FINE;
        } catch (SniffException e) {
            throw new Failure(String.valueOf(e.getMessage()));
        }
    }

    private void sniff(String name) throws SniffException {
        List<Protocol> protocols = options.protocols();
        LiveOutput output = new LiveOutput(console, live, protocols, options.revealsSecrets(), console::warn);
        try (Shutdown shutdown = new Shutdown();
                Sniffer sniffer = Sniffer.open(name, filter)) {
            Recording recording = output.openFiles(sniffer.linkType());
            console.say("capturing on " + name + "; Ctrl-C ends with a summary");
            PacketFeed feed = new PacketFeed(new Analysis(protocols, output));
            output.finish(
                    name,
                    sniffer.run(feed, recording, output::flush, shutdown::isRequested, console::warn),
                    options.verifies());
        }
    }
}
