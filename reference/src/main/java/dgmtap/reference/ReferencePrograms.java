package dgmtap.reference;

import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.function.Consumer;

/**
 * A protocol's reference programs: a server, a bot, and a generator of captures. A protocol need not have any.
 *
 * <p>The methods take only what makes sense for every protocol. Settings that belong to one protocol go to the
 * constructor of its implementation.
 */
public interface ReferencePrograms {
    /** The port that the server listens on unless the user names another. */
    int defaultPort();

    /**
     * Starts a server. Call it on the host's thread.
     *
     * @param local where to listen; port 0 takes any free port
     * @param log takes one line for each event, on the host's thread; names from the wire are in it unescaped
     * @throws IOException if the host cannot listen there
     */
    RunningServer serve(Host host, Endpoint local, SecureRandom random, Consumer<String> log) throws IOException;

    /**
     * Starts a bot that plays one game, and returns at once. Call it on the host's thread. Every failure, including a
     * failure to connect, goes to the observer.
     */
    void play(Host host, BotPlan plan, SecureRandom random, BotObserver observer);

    /** The fewest players that {@link #generate} can put in a game. */
    int minGeneratedPlayers();

    /** The most players that {@link #generate} can put in a game. */
    int maxGeneratedPlayers();

    /**
     * Runs the server and bots on a virtual network, on the calling thread, until all games are over. The same plan
     * gives the same traffic, byte for byte.
     *
     * @param traffic takes everything that is sent
     * @throws IOException if the server cannot listen on the virtual network
     */
    void generate(CapturePlan plan, StreamListener traffic) throws IOException;
}
