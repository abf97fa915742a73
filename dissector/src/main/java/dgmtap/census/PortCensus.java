package dgmtap.census;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.util.Comparator;
import java.util.List;

/** Counts the payload of each server port, and remembers whether any of it was decoded. It is not thread-safe. */
public final class PortCensus {
    private static final int MAX_PORTS = 1024;
    private static final int SAMPLE_BYTES = 256;

    private final LruMap<Integer, Count> tcpPorts = new LruMap<>(LruMap.Order.ACCESS, MAX_PORTS);
    private final LruMap<Integer, Count> udpPorts = new LruMap<>(LruMap.Order.ACCESS, MAX_PORTS);

    private static final class Count {
        private final boolean isUdp;
        private final int port;
        private final Moment first;
        private long byteCount;
        private long missingByteCount;
        private Bytes fromClient = Bytes.EMPTY;
        private Bytes fromServer = Bytes.EMPTY;
        private boolean isDecoded;

        Count(boolean isUdp, int port, Moment first) {
            this.isUdp = isUdp;
            this.port = port;
            this.first = first;
        }

        void add(Side sender, Bytes bytes) {
            byteCount += bytes.size();
            if (sender == Side.INITIATOR && fromClient.isEmpty()) {
                fromClient = bytes.first(SAMPLE_BYTES).compact();
            } else if (sender == Side.ACCEPTOR && fromServer.isEmpty()) {
                fromServer = bytes.first(SAMPLE_BYTES).compact();
            }
        }

        UndecodedPort toUndecodedPort() {
            return new UndecodedPort(isUdp, port, first, byteCount, missingByteCount, fromClient, fromServer);
        }
    }

    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        countOf(connection, moment).add(sender, bytes);
    }

    public void gap(Connection connection, long byteCount, Moment moment) {
        countOf(connection, moment).missingByteCount += byteCount;
    }

    /** Counts a datagram. Call it before the datagram is decoded. */
    public void datagram(Route route, Bytes bytes, Moment moment) {
        int port = serverPort(route);
        udpPorts.computeIfAbsent(port, any -> new Count(true, port, moment))
                .add(port == route.destination().port() ? Side.INITIATOR : Side.ACCEPTOR, bytes);
    }

    /** Marks the port of a frame as decoded. */
    public void decoded(FrameEvent frame) {
        Route datagram = frame.datagram();
        Connection connection = frame.connection();
        Count count = datagram != null
                ? udpPorts.get(serverPort(datagram))
                : tcpPorts.get(connection.acceptor().port());
        if (count == null && datagram == null && !connection.openingSeen()) {
            // The sides were guessed the wrong way round, and have been corrected since.
            count = tcpPorts.get(connection.initiator().port());
        }
        if (count != null) {
            count.isDecoded = true;
        }
    }

    /** Returns the ports with payload of which nothing was decoded, the busiest first. */
    public List<UndecodedPort> undecodedPorts() {
        return List.of(tcpPorts, udpPorts).stream()
                .flatMap(ports -> ports.values().stream())
                .filter(count -> !count.isDecoded && count.byteCount + count.missingByteCount > 0)
                .map(Count::toUndecodedPort)
                .sorted(Comparator.comparingLong((UndecodedPort port) -> -port.byteCount() - port.missingByteCount())
                        .thenComparing(UndecodedPort::name))
                .toList();
    }

    private Count countOf(Connection connection, Moment moment) {
        int port = connection.acceptor().port();
        return tcpPorts.computeIfAbsent(port, any -> new Count(false, port, moment));
    }

    private int serverPort(Route route) {
        int source = route.source().port();
        int destination = route.destination().port();
        return !udpPorts.containsKey(destination) && udpPorts.containsKey(source) ? source : destination;
    }
}
