package dgmtap.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import dgmtap.host.NettyHost;
import dgmtap.peer.Peer;
import dgmtap.peer.PeerSettings;
import dgmtap.stream.Endpoint;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "peer",
        header = "Run the reference peer: a bot that plays one game, and verifies all that it receives.",
        sortOptions = false,
        footerHeading = "%nExample, in two terminals:%n",
        footer = {
            "  dgmtap peer --server 1379 --user alice --create den --players 2 --rounds 100",
            "  dgmtap peer --server 1379 --user bob --join den --rounds 100"
        })
final class PeerCommand implements Callable<Integer> {
    private static final String PASSWORD_VARIABLE = "DGMTAP_PASSWORD";
    private static final int MAX_TEXT_BYTES = 255;

    private final Console console;

    @Option(names = "--server", paramLabel = "[HOST:]PORT", required = true, description = "The server.")
    private Endpoint server = Addresses.parse("1379");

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

    @Option(names = "--lobby-password", paramLabel = "TEXT", description = "The lobby's password, if it has one.")
    private @Nullable String lobbyPassword;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Stop after N rounds. Default: play until the game is decided.")
    private @Nullable Integer rounds;

    @Option(
            names = "--listen",
            paramLabel = "[HOST:]PORT",
            description = "Where peers connect. Default: a free port on the address that reaches the server.")
    private @Nullable Endpoint listen;

    @Option(names = "--revision", paramLabel = "R", description = "Default: the newest that the server accepts.")
    private @Nullable Revision revision;

    @Option(
            names = "--compat",
            paramLabel = "2011",
            description = "Suit the authors' programs: no keep-alives, no address in JOIN_LOBBY, no LEAVE_LOBBY.")
    private @Nullable Compatibility compatibility;

    @Mixin
    private PlayOptions play = new PlayOptions();

    PeerCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        PeerSettings settings = settings();
        CompletableFuture<Optional<String>> failure = new CompletableFuture<>();
        Consumer<RuntimeException> bugs = bug -> failure.completeExceptionally(bug);
        try (EventLog log = new EventLog(console);
                NettyHost host = new NettyHost(bugs)) {
            Peer peer = new Peer(host, settings, new SecureRandom(), new Peer.Observer(log, failure::complete));
            host.run(peer::start);
            Optional<String> reason = failure.join();
            reason.ifPresent(log::warn);
            return reason.isEmpty() ? Main.FINE : Main.FOUND_ERROR;
        }
    }

    private PeerSettings settings() {
        if ((create == null) == (join == null) || (join != null && players != null)) {
            throw new Failure("give either --create LOBBY with --players N, or --join LOBBY; see dgmtap peer --help");
        }
        String lobby = create != null ? create : requireNonNull(join);
        String secret = password != null
                ? password
                : console.environment().getOrDefault(PASSWORD_VARIABLE, PeerSettings.DEFAULT_PASSWORD);
        int playerCount =
                create == null ? 0 : (int) Failure.requireRange("--players", requireNonNullElse(players, 2), 1, 255);
        long roundCount = rounds == null ? 0 : Failure.requireRange("--rounds", rounds, 1, Integer.MAX_VALUE);
        for (String text : List.of(user, lobby, secret, requireNonNullElse(lobbyPassword, ""))) {
            Failure.requireRange(
                    "the size of a name or password, in bytes,",
                    Bytes.utf8(text).size(),
                    0,
                    MAX_TEXT_BYTES);
        }
        return new PeerSettings(
                server,
                listen,
                PeerSettings.account(user, secret),
                new PeerSettings.LobbyPlan(lobby, playerCount, lobbyPassword, Set.of()),
                play.style(roundCount),
                revision,
                compatibility != null);
    }
}
