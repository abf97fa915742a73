package dgmtap.reference.dominate;

import dgmtap.dominate.DominateProtocol;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.RunningServer;
import dgmtap.reference.host.Host;
import dgmtap.reference.simple.SimpleGenerator;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.function.Consumer;

/** Dominate's reference server, and a bot that watches a game on it. */
public final class DominatePrograms implements ReferencePrograms {
    static final DominateProtocol PROTOCOL = new DominateProtocol();

    private static final int DEFAULT_CAPACITY = 256;
    /** Small, so that a generated capture with three players shows the queue. */
    private static final int GENERATED_CAPACITY = 2;

    private final int capacity;
    private final boolean provokesRefusals;

    public DominatePrograms() {
        this(DEFAULT_CAPACITY, false);
    }

    /**
     * Sets up the server and the bot.
     *
     * @param capacity how many clients the server serves at once; more have to wait in its queue
     * @param provokesRefusals whether the bot also makes lawful requests that the server must refuse
     */
    DominatePrograms(int capacity, boolean provokesRefusals) {
        this.capacity = capacity;
        this.provokesRefusals = provokesRefusals;
    }

    @Override
    public int defaultPort() {
        return 8822;
    }

    @Override
    public RunningServer serve(Host host, Endpoint local, SecureRandom random, Consumer<String> log)
            throws IOException {
        ServerState server = new ServerState(capacity, random, log);
        Host.ListeningSocket listening = host.listen(local, () -> new ClientSession(host, server).link);
        return new RunningServer(listening.endpoint(), () -> {
            listening.listener().cancel();
            server.close();
        });
    }

    @Override
    public void play(Host host, BotPlan plan, SecureRandom random, BotObserver observer) {
        new DominateBot(host, plan, provokesRefusals, observer).connect();
    }

    @Override
    public int minGeneratedPlayers() {
        return 1;
    }

    @Override
    public int maxGeneratedPlayers() {
        return SimpleGenerator.MAX_PLAYERS;
    }

    @Override
    public void generate(CapturePlan plan, StreamListener traffic) throws IOException {
        SimpleGenerator.run(
                new DominatePrograms(GENERATED_CAPACITY, false),
                new DominatePrograms(GENERATED_CAPACITY, true),
                plan,
                traffic);
    }
}
