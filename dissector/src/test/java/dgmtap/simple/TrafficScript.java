package dgmtap.simple;

import dgmtap.analysis.PacketFeed;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dominate.DominateProtocol;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.script.AnalysisResults;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Scripts the traffic of a simple protocol as a conversation, turns it into packets, and analyses those. */
public final class TrafficScript {
    public static final Endpoint SERVER = Endpoint.parse("192.0.2.1:4000");

    public final List<Packet> packets = new ArrayList<>();
    public List<Protocol> protocols = List.of(
            new DgmtProtocol(DgmtOptions.DEFAULTS), new DominateProtocol(), new RtypeProtocol(ByteOrder.BIG_ENDIAN));
    public Map<Port, Protocol> protocolsByPort = Map.of();

    /** Where the next connections go. */
    public Endpoint server = SERVER;

    private final Segmenter network = Segmenter.ofPackets(packet -> packets.add(packet.get()));
    private long nanos = 1_700_000_000_000_000_000L;
    private int connectionCount;

    public final class ScriptedConnection {
        public final Connection connection;

        private ScriptedConnection(String host) {
            connection = new Connection(
                    connectionCount, Endpoint.parse(host + ":" + (40_000 + connectionCount++)), server, true);
            network.opened(connection, tick());
        }

        public ScriptedConnection client(Bytes... frames) {
            Stream.of(frames).forEach(frame -> network.bytes(connection, Side.INITIATOR, frame, tick()));
            return this;
        }

        public ScriptedConnection server(Bytes... frames) {
            Stream.of(frames).forEach(frame -> network.bytes(connection, Side.ACCEPTOR, frame, tick()));
            return this;
        }

        /** A datagram between port 5000 of the server and a port of the client. */
        public ScriptedConnection udp(Side sender, int clientPort, Bytes bytes) {
            List<Endpoint> ends = List.of(connection.initiator().withPort(clientPort), SERVER.withPort(5000));
            network.datagram(ends.get(sender.pick(0, 1)), ends.get(sender.pick(1, 0)), bytes, tick());
            return this;
        }

        public ScriptedConnection pause(int seconds) {
            nanos += seconds * 1_000_000_000L;
            return this;
        }

        public ScriptedConnection close(Side side) {
            network.closed(connection, side, false, tick());
            return this;
        }
    }

    public ScriptedConnection connect() {
        return new ScriptedConnection("10.0.0." + (connectionCount + 1));
    }

    public ScriptedConnection connectFrom(String host) {
        return new ScriptedConnection(host);
    }

    private Moment tick() {
        nanos += 1_000_000;
        return new Moment(nanos, 0);
    }

    public AnalysisResults run() {
        return run(packets);
    }

    public AnalysisResults run(List<Packet> captured) {
        return AnalysisResults.of(protocols, protocolsByPort, analysis -> {
            PacketFeed feed = new PacketFeed(analysis);
            captured.forEach(feed::accept);
            return feed.finish();
        });
    }
}
