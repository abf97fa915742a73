package dgmtap.reference.host;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * All that protocol logic may ask of the world. Everything is called on the host's one thread, callbacks included,
 * and no callback runs before the call that asked for it has returned.
 */
public interface Host {
    /** Time since some fixed start. */
    Duration now();

    /** Whether at least {@code time} has passed since {@link #now} returned {@code since}. */
    default boolean hasPassed(Duration time, Duration since) {
        return now().minus(since).compareTo(time) >= 0;
    }

    Cancellable after(Duration delay, Runnable action);

    /** Runs slow work elsewhere, a few at a time, and hands its result back. The work must not throw. */
    <T> void offload(Supplier<T> work, Consumer<T> whenDone);

    /** Port 0 means any that is free. */
    ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException;

    void connect(Endpoint remote, LinkHandler handler);

    /** Opens a UDP socket. The receiver takes each datagram with its source. */
    UdpBinding bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException;

    /** A UDP socket. The sender takes a destination and a datagram. */
    record UdpBinding(Endpoint endpoint, BiConsumer<Endpoint, Bytes> sender, Cancellable socket) {}

    interface Cancellable {
        Cancellable NOTHING = () -> {};

        void cancel();
    }

    record ListeningSocket(Endpoint endpoint, Cancellable listener) {}
}
