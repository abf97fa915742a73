package dgmtap.cli.extcap;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.capture.Packet;
import dgmtap.cli.testing.Run;
import dgmtap.packet.PacketEncoder;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstalledDissectorTest {
    private static final String REQUEST = "DGMTP2P\0\30\0" + "\1".repeat(14);

    @TempDir
    Path folder;

    private final List<Packet> packets = new ArrayList<>();
    private final Segmenter segmenter = Segmenter.ofPackets(packet -> packets.add(packet.get()));

    @Test
    void recognisesPeerLinksOnPortsThatWiresharkHasAndLeavesOtherTrafficAlone() throws IOException {
        assumeTrue(Run.isInstalled("tshark"), "tshark is not installed");
        connect(4002, REQUEST);
        connect(80, REQUEST);
        connect(80, "GET / HTTP/1.1\r\n\r\n");
        // A pre-release's hello, with the server's magic.
        connect(40001, "DGMT\0\14\0\1\0\0\0\1");
        Path capture = folder.resolve("links.pcapng");
        try (OutputStream out = Files.newOutputStream(capture)) {
            CaptureWriter writer = new CaptureWriter(out, CaptureWriter.Format.PCAPNG, PacketEncoder.LINK_TYPE);
            for (Packet packet : packets) {
                writer.write(packet);
            }
        }
        Run.of("wireshark", "install", "--dir", folder);
        ProcessBuilder tshark = new ProcessBuilder(
                "tshark",
                "-r",
                capture.toString(),
                "-Ytcp.len > 0",
                "-Tfields",
                "-edgmtp2p.size",
                "-ehttp.request.method");
        tshark.environment().put("HOME", folder.toString());
        tshark.environment().put("WIRESHARK_CONFIG_DIR", folder.toString());

        assertThat(Run.toEnd(tshark).out().lines().map(String::strip)).containsExactly("24", "24", "GET", "12");
    }

    private void connect(int port, String firstBytes) {
        int number = packets.size();
        Connection connection = new Connection(
                number, Endpoint.parse("192.0.2.10:" + (50_000 + number)), Endpoint.parse("192.0.2.1:" + port), true);
        Moment moment = new Moment(number, number);
        segmenter.opened(connection, moment);
        segmenter.bytes(connection, Side.INITIATOR, Bytes.wrap(firstBytes.getBytes(ISO_8859_1)), moment);
    }
}
