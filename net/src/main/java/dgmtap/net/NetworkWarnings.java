package dgmtap.net;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user once about each kind of trouble that does not belong to one connection. For one thread. */
final class NetworkWarnings {
    private static final int MAX_DISTINCT_WARNINGS = 100;

    private final Consumer<String> output;
    private final Set<String> given = new HashSet<>();

    NetworkWarnings(Consumer<String> output) {
        this.output = output;
    }

    /** A socket could not be created or accepted, which usually means that file descriptors have run out. */
    void noMoreSockets(Throwable cause) {
        warnOnce("cannot open more sockets: " + SocketErrors.describe(cause)
                + "; new connections wait or are closed until others end (ulimit -n sets the limit)");
    }

    void warnOnce(String line) {
        if (given.size() < MAX_DISTINCT_WARNINGS && given.add(line)) {
            output.accept(line);
        }
    }
}
