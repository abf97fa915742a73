package dgmtap.proxy.datagram;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.net.NoRouteToHostException;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The commands that relaying UDP needs. Callbacks run on the pipeline's thread, and never before the command has
 * returned.
 */
public interface DatagramCommands {
    /** The current time, which never runs backwards. */
    Moment now();

    /** Runs the action after the delay, unless the result is run first, which cancels it. */
    Runnable after(Duration delay, Runnable action);

    /** Runs the action on the pipeline's thread. This is the one command that any thread may give. */
    void execute(Runnable action);

    /** Takes what is recorded and analysed. */
    StreamListener record();

    /** Tells the user. */
    void log(String line);

    /** Binds a UDP socket, where port 0 means any free port. The receiver takes each datagram with its source. */
    DatagramSocket openUdp(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException;

    /**
     * Opens a UDP socket on a free port, which receives from {@code remote} alone.
     *
     * @param whenRefused is run when an ICMP message says that nothing listens there
     * @throws NoRouteToHostException if this host cannot send to that address
     * @throws IOException if the system gives no more sockets
     */
    DatagramSocket connectUdp(Endpoint remote, Consumer<Bytes> receiver, Runnable whenRefused) throws IOException;

    /** A UDP port that is free on this address at the moment. */
    int findFreeUdpPort(Bytes address) throws IOException;

    /** The commands for one UDP socket. */
    interface DatagramSocket {
        Endpoint local();

        /** Returns false if the system did not take the datagram, as when its buffer is full or the socket closed. */
        boolean forward(Endpoint destination, Bytes datagram);

        void close();
    }
}
