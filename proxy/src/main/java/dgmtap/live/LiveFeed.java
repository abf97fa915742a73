package dgmtap.live;

import dgmtap.protocol.Protocol;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.StreamListener;
import java.util.Optional;
import java.util.function.Consumer;

/** Where a live source sends its traffic. It is for one thread at a time, and never blocks. */
public interface LiveFeed {
    StreamListener streams();

    /**
     * Asks how a connection stands once all that was sent to {@link #streams} so far has been inspected.
     *
     * @param receiver is called on the analysis's thread, or never if the analysis has no room for the question
     */
    void queryStatus(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver);
}
