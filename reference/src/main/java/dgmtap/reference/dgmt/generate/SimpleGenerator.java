package dgmtap.reference.dgmt.generate;

import dgmtap.field.FieldWriter;
import dgmtap.random.SeededRandom;
import dgmtap.reference.SimpleGame;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.PeerSettings;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Plays sessions of a protocol other than DGMT, one after the other. The first bot draws every refusal. */
public final class SimpleGenerator {
    private static final List<String> NAMES = List.of("alice", "bob", "carol", "dave");
    public static final int MAX_PLAYERS = NAMES.size();

    private static final Duration ARRIVAL_INTERVAL = Duration.ofMillis(130);

    private SimpleGenerator() {}

    /** A server with a queue has room for two, so that a third player waits. It stops as the last is leaving. */
    public static void run(SimpleGame game, int gameCount, int playerCount, long seed, StreamListener tap)
            throws IOException {
        VirtualNetwork network = new VirtualNetwork(Generator.START, tap);
        Endpoint server = Endpoint.parse("192.0.2.1:" + game.usualPort());
        Host serverHost = network.host(server.address());
        SimpleGame.Service service = game.serve(serverHost, server, 2, new SeededRandom(seed), line -> {});
        for (int number = 0; number < gameCount; number++) {
            List<Optional<String>> endings = new ArrayList<>();
            for (int seat = 0; seat < playerCount; seat++) {
                Host host = network.host(
                        new FieldWriter().u8(10).u16(number).u8(seat + 1).toBytes());
                SimpleGame.Plan plan = new SimpleGame.Plan(
                        server, NAMES.get(seat), PeerSettings.DEFAULT_PASSWORD, "", playerCount, seat == 0);
                host.after(
                        ARRIVAL_INTERVAL.multipliedBy(seat),
                        () -> game.play(host, plan, new Peer.Observer(line -> {}, endings::add)));
            }
            network.runUntil(() -> endings.size() == playerCount);
            endings.forEach(ending -> ending.ifPresent(failure -> {
                throw new IllegalStateException("a bot failed: " + failure);
            }));
            if (number < gameCount - 1) {
                network.runFor(Duration.ofSeconds(1));
            }
        }
        service.stop().run();
        network.runFor(Duration.ofSeconds(1));
    }
}
