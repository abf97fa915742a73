package dgmtap.cli.commands;

import static java.util.Objects.requireNonNull;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.options.Addresses;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.protocols.ProtocolMixins;
import dgmtap.cli.wiring.PeerArguments;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.net.RemoteAddress;
import dgmtap.reference.BotPlan;
import dgmtap.reference.host.NettyHost;
import dgmtap.stream.Endpoint;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "peer",
        header = "Run the reference peer: it plays one game, or lets you play, and verifies all that it receives.",
        sortOptions = false,
        footerHeading = "%nExample, in two terminals:%n",
        footer = {
            "  dgmtap peer --server 1379 --user alice --create den --players 2 --rounds 100",
            "  dgmtap peer --server 1379 --user bob --join den --rounds 100"
        })
final class PeerCommand implements Callable<Integer> {
    private static final String PASSWORD_VARIABLE = "DGMTAP_PASSWORD";

    private final Console console;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--server", paramLabel = "[HOST:]PORT", required = true, description = "The server.")
    private RemoteAddress server = Addresses.parseRemote("1379");

    @Option(names = "--user", paramLabel = "NAME", required = true, description = "It is registered if need be.")
    private String user = "";

    @Option(
            names = "--password",
            paramLabel = "TEXT",
            description = "Default: $" + PASSWORD_VARIABLE + ", or else a well-known one for throw-away bots.")
    private @Nullable String password;

    @Option(names = "--create", paramLabel = "LOBBY", description = "Create this lobby, and start once it is full.")
    private @Nullable String create;

    @Option(names = "--players", paramLabel = "N", description = "With --create: how many play. Default: 2.")
    private @Nullable Integer players;

    @Option(names = "--join", paramLabel = "LOBBY", description = "Join this lobby, waiting for it to appear.")
    private @Nullable String join;

    @Mixin
    ProtocolMixins.ForPeer protocolOptions = new ProtocolMixins.ForPeer();

    PeerCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        PeerArguments arguments =
                new PeerArguments(Endpoint.of(server.preferred()), user, passwordOrDefault(), create, join, players);
        ProgramLauncher.PeerSetup peer =
                new Abilities(requireNonNull(spec)).programs().peer(arguments, console);
        CompletableFuture<Optional<String>> failure = new CompletableFuture<>();
        try (EventLog log = new EventLog(console);
                NettyHost host = new NettyHost(failure::completeExceptionally, log::warn)) {
            host.addNamedHost(server);
            peer.start(host, log, failure);
            Optional<String> reason = failure.join();
            reason.ifPresent(log::warn);
            return reason.isEmpty() ? ExitStatus.OK : ExitStatus.FOUND_ERROR;
        }
    }

    private String passwordOrDefault() {
        return password != null
                ? password
                : console.environment().getOrDefault(PASSWORD_VARIABLE, BotPlan.DEFAULT_PASSWORD);
    }
}
