package dgmtap.reference.dgmt.generate;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.FieldWriter;
import dgmtap.random.SeededRandom;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.bot.BotPlayer;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.peer.context.SigningKeySource;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Generates DGMT traffic, by running the reference server and peers through a {@link Scenario} on a virtual network.
 */
public final class DgmtGenerator {
    private static final int GAMES_AT_ONCE = 20;

    private static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");
    private static final int PEER_PORT = 1380;
    private static final int SERVER_KEY_BITS = 1024;
    private static final List<String> NAMES =
            List.of("Alice", "Bob", "Carol", "Dave", "Erin", "Frank", "Grace", "Heidi");
    private static final String KICKED_NAME = "Mallory";
    private static final Duration ARRIVAL_INTERVAL = Duration.ofMillis(130);
    /** Long enough for everyone who is waiting to send a keep-alive. */
    private static final Duration LONG_WAIT = Duration.ofSeconds(33);

    private final Scenario scenario;
    private final VirtualNetwork network;
    private final SecureRandom seeds;
    private final ServerKey serverKey;
    private final Consumer<String> log;
    private final SigningKeySource keys;
    private int startedGames;
    private int runningGames;

    /**
     * Generates the server's key, and sends nothing yet.
     *
     * @param traffic takes everything that is sent
     * @param log takes the log lines of all peers, each prefixed with its peer's name
     */
    public DgmtGenerator(Scenario scenario, StreamListener traffic, Consumer<String> log) {
        this(scenario, traffic, log, SigningKeySource.GENERATED);
    }

    public DgmtGenerator(Scenario scenario, StreamListener traffic, Consumer<String> log, SigningKeySource keys) {
        this.keys = keys;
        this.scenario = scenario;
        this.network = new VirtualNetwork(CapturePlan.START, traffic);
        this.seeds = new SeededRandom(scenario.seed());
        this.serverKey = ServerKey.generate(SERVER_KEY_BITS, new SeededRandom(seeds.nextLong()));
        this.log = log;
    }

    public ServerKey serverKey() {
        return serverKey;
    }

    /**
     * Plays all games on the calling thread. Call it once.
     *
     * @throws IOException if the server cannot listen on the virtual network
     */
    public void run() throws IOException {
        Host host = network.host(SERVER.address());
        new Server(
                        host,
                        new Server.Settings(
                                serverKey, new MemoryStore(), false, new SeededRandom(seeds.nextLong()), line -> {}))
                .listen(SERVER);
        for (int i = 0; i < Math.min(GAMES_AT_ONCE, scenario.games()); i++) {
            runningGames++;
            host.after(Duration.ofMillis(53L * i), this::startNextGame);
        }
        network.runUntil(() -> runningGames == 0);
        network.runFor(Duration.ofSeconds(1));
    }

    private void startNextGame() {
        if (startedGames == scenario.games()) {
            runningGames--;
            return;
        }
        int game = startedGames++;
        int peerCount = scenario.players() + (scenario.full() ? 1 : 0);
        AtomicInteger running = new AtomicInteger(peerCount);
        for (int index = 0; index < peerCount; index++) {
            Bytes address = new FieldWriter().u8(10).u16(game).u8(index + 1).toBytes();
            Host host = network.host(address);
            PeerSettings settings = settings(game, index, new Endpoint(address, PEER_PORT));
            Consumer<String> peerLog = line -> log.accept(settings.account().username() + ": " + line);
            BotObserver observer = new BotObserver(peerLog, failure -> {
                peerLog.accept(failure.orElse("done"));
                if (running.decrementAndGet() == 0) {
                    startNextGame();
                }
            });
            Peer peer = new Peer(host, settings, new SeededRandom(seeds.nextLong()), observer, new BotPlayer(), keys);
            host.after(arrivalDelay(index), peer::start);
        }
    }

    /**
     * When a peer starts, from the start of its game. The member who is to be kicked has the index after the players',
     * and starts right after the creator.
     */
    private Duration arrivalDelay(int index) {
        if (index == scenario.players()) {
            return ARRIVAL_INTERVAL;
        }
        Duration usual = ARRIVAL_INTERVAL.multipliedBy(index);
        return scenario.full() && index > 0
                ? usual.plus(index == scenario.players() - 1 ? LONG_WAIT : Duration.ofSeconds(2))
                : usual;
    }

    private PeerSettings settings(int game, int index, Endpoint listen) {
        String suffix = game == 0 ? "" : Integer.toString(game + 1);
        String name = (index < scenario.players() ? NAMES.get(index) : KICKED_NAME) + suffix;
        // The lobby list of 1.1.0.0 shows only the creator's name.
        String lobby = (scenario.revision() == Revision.V1_1_0_0 ? NAMES.get(0) : "table") + suffix;
        PeerSettings.PlayStyle style = scenario.style();
        return new PeerSettings(
                SERVER,
                listen,
                PeerSettings.account(name, BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan(
                        lobby,
                        index == 0 ? scenario.players() : 0,
                        scenario.full() ? BotPlan.DEFAULT_PASSWORD : null,
                        Set.of(KICKED_NAME + suffix)),
                new PeerSettings.PlayStyle(
                        style.rounds(),
                        style.rule(),
                        style.topology(),
                        index == 1 ? style.fault() : null,
                        style.signsEachCopy()),
                scenario.revision(),
                false);
    }
}
