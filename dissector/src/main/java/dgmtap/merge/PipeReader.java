package dgmtap.merge;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.ReadResult;
import dgmtap.capture.CaptureReader;
import dgmtap.capture.Packet;
import dgmtap.clock.ClockFaultDetector;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a capture that can be read only once, such as a pipe, in the order in which it comes. */
public final class PipeReader implements CaptureReader {
    private final CaptureReader reader;
    private final Analysis analysis;
    private @Nullable ClockFaultDetector watch = new ClockFaultDetector();

    private PipeReader(CaptureReader reader, Analysis analysis) {
        this.reader = reader;
        this.analysis = analysis;
    }

    /** Does what {@link PacketFeed#readAll} does. Time stamps cannot be corrected, so wrong ones are distrusted. */
    public static ReadResult read(CaptureReader reader, Analysis analysis) {
        return new PacketFeed(analysis).readAll(new PipeReader(reader, analysis));
    }

    @Override
    public @Nullable Packet next() throws IOException {
        Packet packet = reader.next();
        String doubt = packet == null || watch == null ? null : watch.doubtAt(packet);
        if (packet != null && doubt != null) {
            watch = null;
            String reason =
                    "at " + packet.moment().packetName() + " " + doubt + ", which cannot be corrected in a pipe";
            analysis.reportNow(MergeFindings.untrusted(packet.moment(), reason));
        }
        return packet;
    }
}
