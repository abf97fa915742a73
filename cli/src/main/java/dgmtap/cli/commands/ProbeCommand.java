package dgmtap.cli.commands;

import static java.util.Objects.requireNonNull;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.cli.options.Addresses;
import dgmtap.cli.options.HelpOrder;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.protocols.ProtocolMixins;
import dgmtap.net.RemoteAddress;
import dgmtap.probe.ProbeSuite;
import dgmtap.probe.UnreachableException;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "probe",
        header = "Test a server or a client against the specification.",
        description = ProbeCommand.CAUTION,
        synopsisSubcommandLabel = "(server | peer)",
        footerHeading = "%nExamples:%n",
        footer = {"  dgmtap probe server 1379", "  dgmtap probe peer --listen 1379"})
final class ProbeCommand {
    static final String CAUTION =
            "It creates accounts, sends faulty messages, and may crash a fragile program. Use it on your own.";

    private ProbeCommand() {}

    static CommandLine withSubcommands(Console console) {
        return new CommandLine(new ProbeCommand())
                .addSubcommand(new OfServer(console))
                .addSubcommand(new OfPeer(console));
    }

    @Command(
            name = "server",
            header = "Try a server on each part of the specification, and list what it gets wrong.",
            description = CAUTION + " It talks only to the address that it is given.",
            sortOptions = false,
            footerHeading = "%nExamples:%n",
            footer = {"  dgmtap probe server 1379", "  dgmtap probe server 1379 --only 'join-*' -w probe.pcapng"})
    static final class OfServer implements Callable<Integer> {
        private final Console console;

        @Spec
        private @Nullable CommandSpec spec;

        @Parameters(paramLabel = "[HOST:]PORT", arity = "0..1", description = "The server.")
        private @Nullable RemoteAddress server;

        @Option(
                names = "--slow",
                order = HelpOrder.FIRST + 1,
                description = "Also run the cases that take a minute each.")
        private boolean slow;

        @Mixin
        ProtocolMixins.ForServerProbe protocolOptions = new ProtocolMixins.ForServerProbe();

        @Mixin
        private ProbeOptions options = new ProbeOptions();

        OfServer(Console console) {
            this.console = console;
        }

        @Override
        public Integer call() {
            if (server == null && !options.list) {
                throw new Failure("give the server's [HOST:]PORT; see dgmtap probe server --help");
            }
            ProbeSuite suite = new Abilities(requireNonNull(spec)).probeSuite();
            return options.run(console, "server " + server, suite.serverCases(), slow, (host, settings, log) -> {
                host.addNamedHost(requireNonNull(server));
                try {
                    return Optional.of(suite.probeServer(
                            settings,
                            Endpoint.of(server.preferred()),
                            spoken -> log.accept("probing " + server + " with revision " + spoken)));
                } catch (UnreachableException e) {
                    throw new Failure("cannot probe " + server + ": " + e.getMessage());
                }
            });
        }
    }

    @Command(
            name = "peer",
            header = "Play server and opponents to a client, and list what it gets wrong.",
            description =
                    "It sends forged messages, and may crash a fragile client. It dials only the port that the client"
                            + " announces, on the client's own address.",
            sortOptions = false,
            footerHeading = "%nExample:%n",
            footer = "  dgmtap probe peer --listen 1379")
    static final class OfPeer implements Callable<Integer> {
        private final Console console;

        @Spec
        private @Nullable CommandSpec spec;

        @Option(
                names = "--listen",
                paramLabel = "[HOST:]PORT",
                description = "Where the client connects. Default: 127.0.0.1:1379.")
        private Endpoint listen = Addresses.parse("1379");

        @Option(
                names = "--wait",
                paramLabel = "SECONDS",
                description = "How long you may take to connect, and then to join. Default: 300.")
        private int wait = 300;

        @Mixin
        ProtocolMixins.ForPeerProbe protocolOptions = new ProtocolMixins.ForPeerProbe();

        @Mixin
        private ProbeOptions options = new ProbeOptions();

        OfPeer(Console console) {
            this.console = console;
        }

        @Override
        public Integer call() {
            Duration userTimeout = Duration.ofSeconds(Failure.requireRange("--wait", wait, 1, Integer.MAX_VALUE));
            ProbeSuite suite = new Abilities(requireNonNull(spec)).probeSuite();
            return options.run(console, "peer", suite.peerCases(), false, (host, settings, log) -> {
                try {
                    return suite.probePeer(settings, listen, userTimeout, log);
                } catch (IOException e) {
                    throw Failure.cannot("listen on", listen, e);
                }
            });
        }
    }
}
