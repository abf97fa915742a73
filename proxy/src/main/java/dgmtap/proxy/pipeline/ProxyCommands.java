package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * What the pipeline has done for it, apart from the {@link SocketCommands} of each connection. Callbacks run on the
 * pipeline's thread, and never before the command has returned.
 */
public interface ProxyCommands {
    /** The current time, which never runs backwards. */
    Moment now();

    /** Runs the action after the delay, unless the result is run first, which cancels it. */
    Runnable after(Duration delay, Runnable action);

    /** Runs the action on the pipeline's thread. This is the one command that any thread may give. */
    void execute(Runnable action);

    /** Takes what is recorded and analysed. */
    StreamListener record();

    /** Asks the analysis how a connection stands after all that has been recorded. It may never answer. */
    void queryStatus(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver);

    /** Tells the user. */
    void log(String line);

    /**
     * Listens on a free TCP port of this address. Each caller that the route admits is connected to its target, and
     * handed to {@link ProxyPipeline#openRelayed}.
     */
    Relay openRelay(Bytes address, RelayRoute route) throws IOException;

    /** Binds a UDP socket, where port 0 means any free port. The receiver takes each datagram with its source. */
    DatagramSocket openUdp(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException;

    /** A UDP port that is free on this address at the moment. */
    int findFreeUdpPort(Bytes address) throws IOException;

    /** Whether a connection to this address would arrive at the proxy's own host. */
    boolean isOwnAddress(Bytes address);

    /** The commands for one UDP socket. */
    interface DatagramSocket {
        Endpoint local();

        /** Returns false if the datagram was dropped, because too many others are still unsent. */
        boolean forward(Endpoint destination, Bytes datagram);

        void close();
    }
}
