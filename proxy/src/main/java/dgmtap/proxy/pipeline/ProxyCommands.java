package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.datagram.DatagramCommands;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What the pipeline has done for it, apart from the {@link SocketCommands} of each connection. Callbacks run on the
 * pipeline's thread, and never before the command has returned.
 */
public interface ProxyCommands extends DatagramCommands {
    /** Asks the analysis how a connection stands after all that has been recorded. It may never answer. */
    void queryStatus(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver);

    /**
     * Listens on a free TCP port of this address. Each caller that the route admits is connected to its target, and
     * handed to {@link ProxyPipeline#openRelayed}.
     */
    Relay openRelay(Bytes address, RelayRoute route) throws IOException;

    /** Whether a connection to this address would arrive at the proxy's own host. */
    boolean isOwnAddress(Bytes address);
}
