package dgmtap.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureReader;
import dgmtap.capture.CaptureWriter;
import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.Revision;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Moment;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NetworksTest {
    private static final ScriptedSession GAME = ScriptedSession.wholeGame(Revision.LATEST);
    private static final int RAW_IP = 101;
    private static final int SEQUENCE_OFFSET = 38;

    @Test
    void twoServersWithOneAddressInTwoTunnelsAreCheckedApart() throws IOException {
        AnalysisResults results = inTwoTunnels(123_456_789);

        assertThat(results.codes()).isEmpty();
        assertThat(results.summary().games()).hasSize(2);
    }

    @Test
    void theSameSegmentsInTwoTunnelsAreOneGame() throws IOException {
        AnalysisResults results = inTwoTunnels(0);

        assertThat(results.codes()).containsOnly("copies-folded");
        assertThat(results.summary().games()).hasSize(1);
    }

    /** Sends each packet through two tunnels, and adds {@code shift} to its sequence numbers in the second. */
    private static AnalysisResults inTwoTunnels(int shift) throws IOException {
        byte[] file = AnalysisResults.capture(GAME.segments, CaptureWriter.Format.PCAP);
        CaptureReader reader = CaptureReader.open(Bytes.wrap(file), new ByteArrayInputStream(file));
        return AnalysisResults.of(List.of(new DgmtProtocol(DgmtOptions.DEFAULTS)), Map.of(), analysis -> {
            PacketFeed feed = new PacketFeed(analysis);
            for (Packet packet = reader.next(); packet != null; packet = reader.next()) {
                feed.accept(inGre(packet, 1, 0));
                feed.accept(inGre(packet, 2, shift));
            }
            return feed.finish();
        });
    }

    private static Packet inGre(Packet packet, int key, int shift) {
        ByteBuffer inner = ByteBuffer.wrap(packet.data().toArray());
        inner.putInt(SEQUENCE_OFFSET, inner.getInt(SEQUENCE_OFFSET) + shift);
        inner.putInt(SEQUENCE_OFFSET + 4, inner.getInt(SEQUENCE_OFFSET + 4) + shift);
        Bytes headers = Bytes.fromHex("4500000000000000402f0000c0000201c0000202" + "20006558%08x".formatted(key));
        Moment moment = new Moment(packet.moment().nanos(), 2 * packet.moment().packet() + key);
        return new Packet(moment, RAW_IP, headers.concat(Bytes.wrap(inner.array())), 0);
    }
}
