package dgmtap.reference.dgmt;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Revision;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.RunningServer;
import dgmtap.reference.dgmt.generate.DgmtGenerator;
import dgmtap.reference.dgmt.generate.Scenario;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.peer.context.PeerSettings.PlayStyle;
import dgmtap.reference.dgmt.peer.context.PeerSettings.Topology;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.dgmt.store.Store;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * DGMT's reference server, peer and generator. Each of the three has settings of its own. A constructor takes those of
 * one, and leaves the other two at their defaults.
 */
public final class DgmtPrograms implements ReferencePrograms {
    private static final int FRESH_KEY_BITS = 1024;

    private final ServerSettings server;
    private final BotSettings bot;
    private final CaptureSettings capture;

    /**
     * Settings for {@link #serve}.
     *
     * @param key null to generate one when the server starts
     * @param store stays open when the server stops
     * @param compatible whether to depart from the specification as the programs of 2011 need
     */
    public record ServerSettings(@Nullable ServerKey key, Store store, boolean compatible) {
        private static ServerSettings inMemory() {
            return new ServerSettings(null, new MemoryStore(), false);
        }
    }

    /**
     * Settings for {@link #play}. {@link PeerSettings} describes them.
     *
     * @param lobbyPassword null if the lobby has none
     */
    public record BotSettings(
            @Nullable Endpoint listen,
            @Nullable String lobbyPassword,
            PlayStyle style,
            @Nullable Revision revision,
            boolean compatible) {
        private static final BotSettings DEFAULT = new BotSettings(null, null, plainStyle(0), null, false);
    }

    /**
     * Settings for {@link #generate}. {@link Scenario} describes them.
     *
     * @param serverKeyConsumer takes the generated server's key, before any traffic
     */
    public record CaptureSettings(
            Revision revision, PlayStyle style, boolean full, Consumer<ServerKey> serverKeyConsumer) {
        private static final CaptureSettings DEFAULT =
                new CaptureSettings(Revision.LATEST, plainStyle(100), false, key -> {});
    }

    public DgmtPrograms(ServerSettings server) {
        this(server, BotSettings.DEFAULT, CaptureSettings.DEFAULT);
    }

    public DgmtPrograms(BotSettings bot) {
        this(ServerSettings.inMemory(), bot, CaptureSettings.DEFAULT);
    }

    public DgmtPrograms(CaptureSettings capture) {
        this(ServerSettings.inMemory(), BotSettings.DEFAULT, capture);
    }

    private DgmtPrograms(ServerSettings server, BotSettings bot, CaptureSettings capture) {
        this.server = server;
        this.bot = bot;
        this.capture = capture;
    }

    private static PlayStyle plainStyle(long rounds) {
        return new PlayStyle(rounds, PenaltyRule.NONE, Topology.MESH, null);
    }

    @Override
    public int defaultPort() {
        return 1379;
    }

    @Override
    public RunningServer serve(Host host, Endpoint local, SecureRandom random, Consumer<String> log)
            throws IOException {
        ServerKey key = server.key() != null ? server.key() : ServerKey.generate(FRESH_KEY_BITS, random);
        Server running = new Server(host, new Server.Settings(key, server.store(), server.compatible(), random, log));
        return new RunningServer(running.listen(local).endpoint(), running::stop);
    }

    @Override
    public void play(Host host, BotPlan plan, SecureRandom random, BotObserver observer) {
        new Peer(host, peerSettings(plan), random, observer).start();
    }

    /** The settings with which {@link #play} starts its peer, for a caller that lets a person play instead. */
    public PeerSettings peerSettings(BotPlan plan) {
        return new PeerSettings(
                plan.server(),
                bot.listen(),
                PeerSettings.account(plan.user(), plan.password()),
                new PeerSettings.LobbyPlan(plan.lobby(), plan.playerCount(), bot.lobbyPassword(), Set.of()),
                bot.style(),
                bot.revision(),
                bot.compatible());
    }

    @Override
    public int minGeneratedPlayers() {
        return 2;
    }

    /** In a full scenario, the member who is kicked takes one place. */
    @Override
    public int maxGeneratedPlayers() {
        return Scenario.MAX_PLAYERS - (capture.full() ? 1 : 0);
    }

    @Override
    public void generate(CapturePlan plan, StreamListener traffic) throws IOException {
        Scenario scenario = new Scenario(
                capture.revision(), plan.gameCount(), plan.playerCount(), capture.style(), capture.full(), plan.seed());
        DgmtGenerator generator = new DgmtGenerator(scenario, traffic, line -> {});
        capture.serverKeyConsumer().accept(generator.serverKey());
        generator.run();
    }
}
