package dgmtap.bench;

import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.wire.Revision;
import dgmtap.packet.PacketEncoder;
import dgmtap.reference.dgmt.generate.DgmtGenerator;
import dgmtap.reference.dgmt.generate.Scenario;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.tcp.Segmenter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Writes the capture that {@code bench/check} times: four-player games of 300 rounds, in which every key has its own p,
 * q and g, and no signature occurs twice.
 */
public final class BenchmarkCapture {
    private BenchmarkCapture() {}

    /** Takes two arguments: the number of games, and the file to write. */
    public static void main(String[] args) throws IOException {
        PeerSettings.PlayStyle style =
                new PeerSettings.PlayStyle(300, PenaltyRule.NONE, PeerSettings.Topology.MESH, null, true);
        Scenario scenario = new Scenario(Revision.LATEST, Integer.parseInt(args[0]), 4, style, false, 1);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(Path.of(args[1])))) {
            CaptureWriter writer =
                    new CaptureWriter(out, CaptureWriter.Format.forName(args[1]), PacketEncoder.LINK_TYPE);
            new DgmtGenerator(scenario, Segmenter.ofPackets(writer::take), line -> {}).run();
        }
    }
}
