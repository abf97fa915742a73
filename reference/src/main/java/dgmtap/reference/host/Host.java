package dgmtap.reference.host;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The clock, timers and sockets that the reference programs use. They do no other I/O, so they run unchanged on real
 * sockets and on a virtual network.
 *
 * <p>A host has one thread. Every method is called on it, and every callback runs on it. No callback runs before the
 * call that registered it has returned.
 */
public interface Host {
    /** The time since some fixed start. It never goes backwards. */
    Duration now();

    /** Whether at least {@code time} has passed since {@link #now} returned {@code since}. */
    default boolean hasPassed(Duration time, Duration since) {
        return now().minus(since).compareTo(time) >= 0;
    }

    /** Runs an action once after a delay, unless it is cancelled first. */
    Cancellable after(Duration delay, Runnable action);

    /** Runs slow work on another thread, and passes its result back on the host's. The work must not throw. */
    <T> void offload(Supplier<T> work, Consumer<T> whenDone);

    /**
     * Accepts TCP connections, each with a new handler from the supplier.
     *
     * @param local port 0 takes any free port
     * @throws IOException if the address cannot be bound
     */
    ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException;

    /** Starts to make a TCP connection. A failure goes to the handler's {@link LinkHandler#ended}. */
    void connect(Endpoint remote, LinkHandler handler);

    /**
     * Opens a UDP socket.
     *
     * @param local port 0 takes any free port
     * @param receiver takes the source and the payload of each datagram
     * @throws IOException if the address cannot be bound
     */
    UdpBinding bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException;

    /** An open UDP socket, with the address that it is bound to. */
    record UdpBinding(Endpoint endpoint, BiConsumer<Endpoint, Bytes> sender, Cancellable socket) {
        public void send(Endpoint destination, Bytes datagram) {
            sender.accept(destination, datagram);
        }

        public void close() {
            socket.cancel();
        }
    }

    /** A timer or a socket. Cancelling it more than once does no harm. */
    interface Cancellable {
        Cancellable NOTHING = () -> {};

        void cancel();
    }

    /** The address that is listened on. Cancelling the listener leaves accepted connections open. */
    record ListeningSocket(Endpoint endpoint, Cancellable listener) {}
}
