package dgmtap.reference.simple;

import dgmtap.field.FieldWriter;
import dgmtap.random.SeededRandom;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.RunningServer;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Generates traffic by running a protocol's server and bots on a virtual network, one game after the other. */
public final class SimpleGenerator {
    private static final List<String> NAMES = List.of("alice", "bob", "carol", "dave");
    public static final int MAX_PLAYERS = NAMES.size();

    private static final Duration ARRIVAL_INTERVAL = Duration.ofMillis(130);

    private SimpleGenerator() {}

    /**
     * Plays all games on the calling thread. The server is stopped while the last bot is still leaving, so that the
     * capture shows a shutdown too.
     *
     * @param programs supplies the server, and every bot but the first of each game
     * @param firstBot supplies the first bot of each game, which may be set up to provoke the server's refusals
     * @throws IllegalStateException if a bot fails, which is a bug in the reference programs
     */
    public static void run(
            ReferencePrograms programs, ReferencePrograms firstBot, CapturePlan plan, StreamListener traffic)
            throws IOException {
        VirtualNetwork network = new VirtualNetwork(CapturePlan.START, traffic);
        Endpoint address = Endpoint.parse("192.0.2.1:" + programs.defaultPort());
        SecureRandom random = new SeededRandom(plan.seed());
        RunningServer server = programs.serve(network.host(address.address()), address, random, line -> {});
        for (int game = 0; game < plan.gameCount(); game++) {
            List<Optional<String>> failures = new ArrayList<>();
            for (int player = 0; player < plan.playerCount(); player++) {
                Host host = network.host(
                        new FieldWriter().u8(10).u16(game).u8(player + 1).toBytes());
                BotPlan botPlan =
                        new BotPlan(address, NAMES.get(player), BotPlan.DEFAULT_PASSWORD, "", plan.playerCount());
                ReferencePrograms bot = player == 0 ? firstBot : programs;
                host.after(
                        ARRIVAL_INTERVAL.multipliedBy(player),
                        () -> bot.play(host, botPlan, random, new BotObserver(line -> {}, failures::add)));
            }
            network.runUntil(() -> failures.size() == plan.playerCount());
            failures.forEach(failure -> failure.ifPresent(reason -> {
                throw new IllegalStateException("a bot failed: " + reason);
            }));
            if (game < plan.gameCount() - 1) {
                network.runFor(Duration.ofSeconds(1));
            }
        }
        server.stop().run();
        network.runFor(Duration.ofSeconds(1));
    }
}
