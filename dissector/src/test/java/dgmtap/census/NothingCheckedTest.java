package dgmtap.census;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.bytes.Bytes;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.List;
import org.junit.jupiter.api.Test;

class NothingCheckedTest {
    private static final Moment NOW = new Moment(1, 1);
    private static final Endpoint CLIENT = Endpoint.parse("192.0.2.10:50000");
    private static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1");

    private final Analysis analysis = new Analysis(BuiltInProtocols.withDefaults(), AnalysisListener.SILENT);

    private Connection open(int port) {
        Connection connection = new Connection(port, CLIENT, SERVER.withPort(port), true);
        analysis.streams().opened(connection, NOW);
        return connection;
    }

    private void send(int port, Bytes bytes) {
        analysis.streams().bytes(open(port), Side.INITIATOR, bytes, NOW);
    }

    private List<String> findings(long packetCount) {
        return analysis.finish(analysis.traffic(packetCount)).findings().stream()
                .map(group -> group.first().code() + ": " + group.first().message())
                .toList();
    }

    @Test
    void anEmptyCaptureIsNoPass() {
        assertThat(findings(0)).singleElement().asString().contains("nothing-checked", "there are no packets");
    }

    @Test
    void connectionsWithoutPayloadAreCounted() {
        open(1379);
        assertThat(findings(3)).singleElement().asString().contains("no payload in 3 packets with 1 TCP connection");
    }

    @Test
    void aShortSnapshotLengthIsNamed() {
        analysis.streams().gap(open(1379), Side.INITIATOR, 500, NOW);
        assertThat(findings(4)).singleElement().asString().contains("only the headers", "tcp/1379", "tcpdump -s 0");
    }

    @Test
    void theBusiestPortsAreListedWithTheirLook() {
        send(443, Bytes.fromHex("160301" + "00".repeat(97)));
        send(80, Bytes.utf8("GET / HTTP/1.1\r\n\r\n"));
        send(7, Bytes.utf8("?"));
        analysis.streams().datagram(CLIENT, SERVER.withPort(9000), Bytes.utf8("ping"), NOW);
        analysis.streams().datagram(SERVER.withPort(9000), CLIENT, Bytes.utf8("pong"), NOW);
        assertThat(findings(9))
                .singleElement()
                .asString()
                .contains(
                        "tcp/443 (100 bytes, looks like TLS), tcp/80 (18 bytes, looks like HTTP), udp/9000 (8 bytes).",
                        "--decode-as 9000=");
    }

    @Test
    void aPortScanIsCountedWithinBounds() {
        for (int port = 1; port <= 5000; port++) {
            send(port, Bytes.utf8("?"));
        }
        assertThat(analysis.undecodedPorts()).hasSize(1024);
    }
}
