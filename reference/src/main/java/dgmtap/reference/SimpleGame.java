package dgmtap.reference;

import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.Random;
import java.util.function.Consumer;

/** A protocol's reference server and bot. */
public interface SimpleGame {
    /** A running server. */
    record Service(Endpoint endpoint, Runnable stop) {}

    /**
     * What a bot is to do.
     *
     * @param room empty for the first that the server lists
     * @param playerCount how many to wait for there
     * @param fumbles whether to make the lawful mistakes that draw each of the server's refusals
     */
    record Plan(Endpoint server, String user, String password, String room, int playerCount, boolean fumbles) {}

    int usualPort();

    /** The capacity is how many clients it serves at once, if it has a queue for more. */
    Service serve(Host host, Endpoint local, int capacity, Random random, Consumer<String> log) throws IOException;

    void play(Host host, Plan plan, Peer.Observer observer);
}
