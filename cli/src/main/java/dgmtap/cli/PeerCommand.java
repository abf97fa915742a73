package dgmtap.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import dgmtap.net.RemoteAddress;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.dgmt.DgmtPrograms;
import dgmtap.reference.dgmt.peer.HumanPlayer;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.host.NettyHost;
import dgmtap.screen.play.PlayScreen;
import dgmtap.stream.Endpoint;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
    private static final int MAX_TEXT_BYTES = 255;

    private final Console console;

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
            description = "Suit the authors' programs: send no keep-alives, round hashes, relays, kicks, GAME_END or"
                    + " LEAVE_LOBBY, and no address in JOIN_LOBBY.")
    private @Nullable Compatibility compatibility;

    @Option(names = "--play", description = "Play and chat yourself, in place of the bot. Needs a terminal.")
    private boolean byHand;

    @Mixin
    private GameOptions gameOptions = new GameOptions();

    @Mixin
    private PlayOptions play = new PlayOptions();

    PeerCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ReferencePrograms game = gameOptions.simpleGame(
                "--lobby-password",
                "--rounds",
                "--listen",
                "--revision",
                "--compat",
                "--play",
                "--topology",
                "--rules",
                "--misbehave");
        BiConsumer<NettyHost, BotObserver> bot = bot(game);
        CompletableFuture<Optional<String>> failure = new CompletableFuture<>();
        Optional<String> obstacle = byHand ? Screens.obstacle(console, false) : Optional.empty();
        if (obstacle.isPresent()) {
            throw new Failure("--play needs a terminal, and " + obstacle.get());
        }
        Consumer<RuntimeException> bugs = bug -> failure.completeExceptionally(bug);
        try (EventLog log = new EventLog(console);
                NettyHost host = new NettyHost(bugs, log::warn)) {
            host.addNamedHost(server);
            if (byHand) {
                playByHand(host, dgmtPrograms().peerSettings(dgmtPlan()), failure, log);
            } else {
                host.run(() -> bot.accept(host, new BotObserver(log, failure::complete)));
            }
            Optional<String> reason = failure.join().filter(text -> !text.equals(Peer.STOPPED));
            reason.ifPresent(log::warn);
            return reason.isEmpty() ? Main.FINE : Main.FOUND_ERROR;
        }
    }

    /** The screen stays after the game, until the user quits. The result is then printed. */
    private void playByHand(
            NettyHost host, PeerSettings settings, CompletableFuture<Optional<String>> failure, EventLog log) {
        HumanPlayer person = new HumanPlayer(settings.lobby().name());
        BotObserver observer = new BotObserver(line -> person.addChatLine("", line), reason -> {
            reason.ifPresent(text -> person.addChatLine("", text));
            failure.complete(reason);
        });
        Peer peer = new Peer(host, settings, new SecureRandom(), observer, person);
        host.run(peer::start);
        try (Shutdown shutdown = new Shutdown()) {
            Screens.show(
                    console,
                    new PlayScreen(new PersonalGamepad(person, host, failure::isDone)),
                    () -> shutdown.isRequested() || failure.isCompletedExceptionally());
        }
        host.run(peer::stop);
        person.chatLines().stream()
                .filter(line -> line.author().isEmpty() && line.text().startsWith("the game is over"))
                .forEach(line -> log.accept(line.text()));
    }

    /** The options are checked here, before anything starts. */
    private BiConsumer<NettyHost, BotObserver> bot(@Nullable ReferencePrograms game) {
        if (game == null) {
            BotPlan plan = dgmtPlan();
            DgmtPrograms programs = dgmtPrograms();
            return (host, observer) -> programs.play(host, plan, new SecureRandom(), observer);
        }
        String room = requireNonNullElse(create, requireNonNullElse(join, ""));
        int playerCount =
                (int) Failure.requireRange("--players", requireNonNullElse(players, 1), 1, game.maxGeneratedPlayers());
        Stream.of(user, room)
                .forEach(text -> Failure.requireRange("the length of a name", text.length(), 0, MAX_TEXT_BYTES - 1));
        BotPlan plan = new BotPlan(Endpoint.of(server.preferred()), user, secret(), room, playerCount);
        return (host, observer) -> game.play(host, plan, new SecureRandom(), observer);
    }

    private String secret() {
        return password != null
                ? password
                : console.environment().getOrDefault(PASSWORD_VARIABLE, BotPlan.DEFAULT_PASSWORD);
    }

    private BotPlan dgmtPlan() {
        if ((create == null) == (join == null) || (join != null && players != null)) {
            throw new Failure("give either --create LOBBY with --players N, or --join LOBBY; see dgmtap peer --help");
        }
        String lobby = create != null ? create : requireNonNull(join);
        String secret = secret();
        int playerCount =
                create == null ? 0 : (int) Failure.requireRange("--players", requireNonNullElse(players, 2), 1, 255);
        if (rounds != null) {
            Failure.requireRange("--rounds", rounds, 1, Integer.MAX_VALUE);
        }
        for (String text : List.of(user, lobby, secret, requireNonNullElse(lobbyPassword, ""))) {
            Failure.requireRange(
                    "the size of a name or password, in bytes,",
                    Bytes.utf8(text).size(),
                    0,
                    MAX_TEXT_BYTES);
        }
        return new BotPlan(Endpoint.of(server.preferred()), user, secret, lobby, playerCount);
    }

    private DgmtPrograms dgmtPrograms() {
        long roundCount = rounds == null ? 0 : rounds;
        return new DgmtPrograms(new DgmtPrograms.BotSettings(
                listen, lobbyPassword, play.style(roundCount), revision, compatibility != null));
    }
}
