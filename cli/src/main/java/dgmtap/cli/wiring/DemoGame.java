package dgmtap.cli.wiring;

import dgmtap.cli.console.EventLog;
import dgmtap.reference.host.NettyHost;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** The game that {@code demo} shows through the proxy. Call its methods on any thread but the host's. */
public interface DemoGame {
    /**
     * Bots that have been started.
     *
     * @param finished completes when all of them have ended
     * @param stop ends them early; run it on the host's thread
     */
    record Bots(CompletableFuture<?> finished, Runnable stop) {}

    /** Returns a display filter that keeps the text listing short. */
    String highlightsFilter();

    /** Returns the line that tells the user what is about to happen. */
    String introduction(Endpoint proxy);

    /** Returns the line that tells the user what to look at on the screen, once the game is over. */
    String closingHint();

    /** Starts a server that keeps nothing on disk, and returns its address. */
    Endpoint startServer(NettyHost host, Endpoint local) throws IOException;

    /** Starts bots that connect to the proxy. A game that is watched on the screen may be longer. */
    Bots startBots(NettyHost host, Endpoint proxy, boolean isOnScreen, EventLog log);
}
