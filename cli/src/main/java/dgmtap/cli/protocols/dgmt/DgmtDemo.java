package dgmtap.cli.protocols.dgmt;

import dgmtap.cli.console.EventLog;
import dgmtap.cli.wiring.DemoGame;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.dgmt.DgmtPrograms;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.NettyHost;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A game of three bots, one of which sends different moves to the other two. */
final class DgmtDemo implements DemoGame {
    private static final List<String> PLAYERS = List.of("Alice", "Bob", "Carol");
    private static final String CHEATER = "Bob";
    private static final int ROUNDS = 60;
    private static final int ROUNDS_ON_SCREEN = 200;
    private static final int KEY_BITS = 1024;

    /** Hides the rounds without moves, which are most, and the second copy of each round. */
    @Override
    public String highlightsFilter() {
        return "finding || type != ROUND || (moves && recipient == Alice)";
    }

    @Override
    public String introduction(Endpoint proxy) {
        return String.join(", ", PLAYERS) + " play through the proxy at " + proxy + ". In round 20, " + CHEATER
                + " tells the other two different things.";
    }

    @Override
    public String closingHint() {
        return "The game is over. Press n for " + CHEATER + "'s lie, and 5 for the boards.";
    }

    @Override
    public Endpoint startServer(NettyHost host, Endpoint local) throws IOException {
        ServerKey key = ServerKey.generate(KEY_BITS, new SecureRandom());
        DgmtPrograms programs = new DgmtPrograms(new DgmtPrograms.ServerSettings(key, new MemoryStore(), false));
        return host.call(() -> programs.serve(host, local, new SecureRandom(), line -> {}))
                .endpoint();
    }

    @Override
    public Bots startBots(NettyHost host, Endpoint proxy, boolean isOnScreen, EventLog log) {
        int rounds = isOnScreen ? ROUNDS_ON_SCREEN : ROUNDS;
        List<Peer> peers = new ArrayList<>();
        CompletableFuture<?> finished = CompletableFuture.allOf(PLAYERS.stream()
                .map(name -> play(host, settings(proxy, name, rounds), log, peers))
                .toArray(CompletableFuture<?>[]::new));
        return new Bots(finished, () -> peers.forEach(Peer::stop));
    }

    private static PeerSettings settings(Endpoint proxy, String name, int rounds) {
        return new PeerSettings(
                proxy,
                null,
                PeerSettings.account(name, BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan("demo", name.equals(PLAYERS.get(0)) ? PLAYERS.size() : 0, null, Set.of()),
                new PeerSettings.PlayStyle(
                        rounds,
                        PenaltyRule.NONE,
                        PeerSettings.Topology.MESH,
                        name.equals(CHEATER) ? PeerFault.TWO_FACED_ROUND : null),
                null,
                false);
    }

    private static CompletableFuture<Optional<String>> play(
            NettyHost host, PeerSettings settings, EventLog log, List<Peer> peers) {
        String name = settings.account().displayName();
        CompletableFuture<Optional<String>> finished = new CompletableFuture<>();
        BotObserver observer = new BotObserver(
                line -> {
                    if (line.startsWith("dropped")) {
                        log.accept(name + " " + line);
                    }
                },
                failure -> {
                    failure.filter(reason -> !reason.equals(Peer.STOPPED))
                            .ifPresent(reason -> log.warn(name + ": " + reason));
                    finished.complete(failure);
                });
        Peer peer = new Peer(host, settings, new SecureRandom(), observer);
        peers.add(peer);
        host.run(peer::start);
        return finished;
    }
}
