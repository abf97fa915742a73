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
import dgmtap.reference.dgmt.peer.context.PeerSettings;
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

/** Plays a {@link Scenario}. */
public final class DgmtGenerator {
    private static final int GAMES_AT_ONCE = 20;

    private static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");
    private static final int PEER_PORT = 1380;
    private static final int SERVER_KEY_BITS = 1024;
    private static final List<String> NAMES =
            List.of("Alice", "Bob", "Carol", "Dave", "Erin", "Frank", "Grace", "Heidi");
    private static final String GUEST = "Mallory";
    private static final Duration ARRIVAL_INTERVAL = Duration.ofMillis(130);
    /** Long enough for everyone who is waiting to send a keep-alive. */
    private static final Duration LONG_WAIT = Duration.ofSeconds(33);

    private final Scenario scenario;
    private final VirtualNetwork network;
    private final SecureRandom seeds;
    private final ServerKey serverKey;
    private final Consumer<String> log;
    private int startedGames;
    private int runningGames;

    /** The log takes what the peers say, each line after its peer's name. */
    public DgmtGenerator(Scenario scenario, StreamListener tap, Consumer<String> log) {
        this.scenario = scenario;
        this.network = new VirtualNetwork(CapturePlan.START, tap);
        this.seeds = new SeededRandom(scenario.seed());
        this.serverKey = ServerKey.generate(SERVER_KEY_BITS, new SeededRandom(seeds.nextLong()));
        this.log = log;
    }

    public ServerKey serverKey() {
        return serverKey;
    }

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
        for (int seat = 0; seat < peerCount; seat++) {
            Bytes address = new FieldWriter().u8(10).u16(game).u8(seat + 1).toBytes();
            Host host = network.host(address);
            PeerSettings settings = settings(game, seat, new Endpoint(address, PEER_PORT));
            Consumer<String> own = line -> log.accept(settings.account().username() + ": " + line);
            Peer peer = new Peer(host, settings, new SeededRandom(seeds.nextLong()), new BotObserver(own, failure -> {
                own.accept(failure.orElse("done"));
                if (running.decrementAndGet() == 0) {
                    startNextGame();
                }
            }));
            host.after(arrival(seat), peer::start);
        }
    }

    /** The guest, who has the seat after the players', comes right after the creator. */
    private Duration arrival(int seat) {
        if (seat == scenario.players()) {
            return ARRIVAL_INTERVAL;
        }
        Duration usual = ARRIVAL_INTERVAL.multipliedBy(seat);
        return scenario.full() && seat > 0
                ? usual.plus(seat == scenario.players() - 1 ? LONG_WAIT : Duration.ofSeconds(2))
                : usual;
    }

    private PeerSettings settings(int game, int seat, Endpoint listen) {
        String suffix = game == 0 ? "" : Integer.toString(game + 1);
        String name = (seat < scenario.players() ? NAMES.get(seat) : GUEST) + suffix;
        // The lobby list of 1.1.0.0 shows only the creator's name.
        String lobby = (scenario.revision() == Revision.V1_1_0_0 ? NAMES.get(0) : "table") + suffix;
        PeerSettings.PlayStyle style = scenario.style();
        return new PeerSettings(
                SERVER,
                listen,
                PeerSettings.account(name, BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan(
                        lobby,
                        seat == 0 ? scenario.players() : 0,
                        scenario.full() ? BotPlan.DEFAULT_PASSWORD : null,
                        Set.of(GUEST + suffix)),
                new PeerSettings.PlayStyle(
                        style.rounds(),
                        style.rule(),
                        style.topology(),
                        seat == 1 ? style.fault() : null,
                        style.signsEachCopy()),
                scenario.revision(),
                false);
    }
}
