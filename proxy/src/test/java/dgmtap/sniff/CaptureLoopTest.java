package dgmtap.sniff;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.input.Input;
import dgmtap.live.Recording;
import dgmtap.stream.Moment;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each capture is stopped before its first packet is read, so all that it gets comes from emptying the queue. */
class CaptureLoopTest {
    private static final int ETHERNET = 1;
    private static final Packet BEFORE_THE_STOP = packetAt(1);
    private static final Packet AFTER_THE_STOP = packetAt(Long.MAX_VALUE);
    private static final Duration AMPLE = Duration.ofHours(1);

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final List<String> warnings = new ArrayList<>();

    private record FakeSource(Iterator<Packet> packets, Drops drops) implements PacketSource {
        @Override
        public Packet poll() {
            return packets.hasNext() ? packets.next() : null;
        }
    }

    @Test
    void whatTheKernelHoldsAtTheStopIsCheckedAndRecorded() throws IOException {
        Summary summary = capture(queuedPackets(500), new PacketSource.Drops(0, 0), AMPLE);

        assertThat(summary.traffic().packets()).isEqualTo(500);
        assertThat(recordedCount()).isEqualTo(500);
        assertThat(warnings).containsExactly("500 packets captured, 0 dropped by the kernel");
    }

    @Test
    void endlessTrafficDoesNotDelayTheStop() throws IOException {
        Stream<Packet> flood = Stream.concat(queuedPackets(3), Stream.generate(() -> AFTER_THE_STOP));

        capture(flood, new PacketSource.Drops(0, 0), AMPLE);

        assertThat(recordedCount()).isEqualTo(3);
    }

    @Test
    void dropsUpToTheStopAreCounted() throws IOException {
        capture(queuedPackets(2), new PacketSource.Drops(7, 5), AMPLE);

        assertThat(warnings).endsWith("2 packets captured, 7 dropped by the kernel, 5 by the interface");
    }

    @Test
    void whatThereIsNoTimeToCheckIsRecordedAndReported() throws IOException {
        Summary summary = capture(queuedPackets(4), new PacketSource.Drops(0, 0), Duration.ZERO);

        assertThat(summary.traffic().packets()).isZero();
        assertThat(recordedCount()).isEqualTo(4);
        assertThat(warnings).last().asString().startsWith("the report leaves out the last 4 packets");
    }

    private Summary capture(Stream<Packet> packets, PacketSource.Drops drops, Duration checkingTime)
            throws IOException {
        Recording recording = new Recording("file", file, ETHERNET, warnings::add);
        return new CaptureLoop(
                        new FakeSource(packets.iterator(), drops), new PacketFeed(analysis()), recording, warnings::add)
                .run(() -> {}, () -> true, checkingTime);
    }

    private long recordedCount() throws IOException {
        return Input.open(new ByteArrayInputStream(file.toByteArray()))
                .readInto(analysis())
                .traffic()
                .packets();
    }

    private static Analysis analysis() {
        return new Analysis(List.of(), AnalysisListener.SILENT);
    }

    private static Stream<Packet> queuedPackets(int count) {
        return Stream.generate(() -> BEFORE_THE_STOP).limit(count);
    }

    private static Packet packetAt(long nanos) {
        return new Packet(new Moment(nanos, 1), ETHERNET, Bytes.wrap(new byte[60]), 0);
    }
}
