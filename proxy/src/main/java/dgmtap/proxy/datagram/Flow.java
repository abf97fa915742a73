package dgmtap.proxy.datagram;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import org.jspecify.annotations.Nullable;

/** The datagrams between one client and the server. It has the sockets; {@link DatagramRelay} decides what is sent. */
abstract class Flow {
    /** How many of its datagrams are delayed or held. */
    int waitingCount;

    /** For the client and for the server: when the last of its delayed datagrams is due. */
    final long[] lastDueNanos = {Long.MIN_VALUE, Long.MIN_VALUE};

    /** The route from client to server that is recorded, as if there were no proxy. */
    abstract Route recordedRoute();

    /** Decodes a datagram for the filters of faults and breakpoints. Returns null if its protocol is not known. */
    abstract @Nullable Message describe(Side sender, Bytes datagram);

    /** Sends a datagram to the other side. Returns false if it could not be sent. */
    abstract boolean forward(Side sender, Bytes datagram);

    /** Ends the flow, for the fault {@code close}. */
    abstract void closeByFault();

    final Route recordedRoute(Side sender) {
        return sender.pick(recordedRoute(), recordedRoute().reversed());
    }
}
