package dgmtap.live;

import dgmtap.protocol.Protocol;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.StreamListener;
import java.util.Optional;
import java.util.function.Consumer;

/** Where a live source sends its traffic. It is used by one thread at a time, and never blocks. */
public interface LiveFeed {
    StreamListener streams();

    /**
     * Requests a connection's status as it is after all events that have been sent to {@link #streams} so far.
     *
     * @param receiver called on the analysis's thread; never called if a queue is full
     */
    void queryStatus(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver);
}
