package dgmtap.cli;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.net.RemoteAddress;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.dgmt.DgmtRewriterFactory;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.NettyHost;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "demo",
        header = "Watch three bots play through the proxy, on loopback, and see one of them caught cheating.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  dgmtap demo -w demo.pcapng")
final class DemoCommand implements Callable<Integer> {
    private static final Endpoint ANY_PORT = Addresses.parse("0");
    private static final List<String> PLAYERS = List.of("Alice", "Bob", "Carol");
    private static final String CHEATER = "Bob";
    private static final int ROUNDS = 60;
    private static final int ROUNDS_ON_SCREEN = 200;
    private static final int KEY_BITS = 1024;
    /** Most rounds are empty, and each goes to two peers. */
    private static final String HIGHLIGHTS = "finding || type != ROUND || (moves && recipient == Alice)";

    private final Console console;

    @Mixin
    private LiveOptions live = new LiveOptions();

    DemoCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        List<Protocol> protocols = ProtocolOptions.defaultProtocols();
        live.filter = live.filter.isEmpty() && !live.opensScreen(console) ? HIGHLIGHTS : live.filter;
        try (Shutdown shutdown = new Shutdown();
                EventLog log = new EventLog(console);
                NettyHost host = new NettyHost(log::reportBug, log::warn)) {
            LiveOutput output = new LiveOutput(console, live, protocols, log);
            ServerKey key = ServerKey.generate(KEY_BITS, new SecureRandom());
            Server server = new Server(
                    host, new Server.Settings(key, new MemoryStore(), false, new SecureRandom(), line -> {}));
            Endpoint upstream = host.call(() -> server.listen(ANY_PORT)).endpoint();
            ProxyRun.Settings settings = new ProxyRun.Settings(
                    ANY_PORT,
                    RemoteAddress.of(upstream.toSocketAddress()),
                    protocols,
                    Map.of(),
                    new DgmtRewriterFactory.Settings(true, null, null),
                    List.of());
            return ProxyRun.run(settings, true, output, log, proxy -> {
                log.accept(String.join(", ", PLAYERS) + " play through the proxy at " + proxy + ". In round 20, "
                        + CHEATER + " tells the other two different things.");
                LiveScreen screen = output.takeScreen();
                List<Peer> peers = new ArrayList<>();
                CompletableFuture<?> game = CompletableFuture.allOf(PLAYERS.stream()
                        .map(name -> play(
                                host, settings(proxy, name, screen == null ? ROUNDS : ROUNDS_ON_SCREEN), log, peers))
                        .toArray(CompletableFuture<?>[]::new));
                if (screen == null) {
                    shutdown.await(game);
                } else {
                    CompletableFuture<?> hint = game.thenRun(() ->
                            log.accept("The game is over. Press n for " + CHEATER + "'s lie, and 5 for the boards."));
                    screen.show("demo", true, true, shutdown::isRequested);
                    hint.cancel(false);
                }
                host.run(() -> peers.forEach(Peer::stop));
            });
        } catch (IOException e) {
            throw Failure.cannot("listen on", ANY_PORT.host(), e);
        }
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
