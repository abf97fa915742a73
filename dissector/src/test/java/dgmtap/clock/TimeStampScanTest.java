package dgmtap.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.packet.TcpHeaderLocator;
import dgmtap.stream.Moment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the first pass concludes from headers alone. Times are in milliseconds. */
class TimeStampScanTest {
    private static final int RAW_IP = 101;
    private static final int NO_TICKS = -1;

    private final List<Packet> packets = new ArrayList<>();

    @Test
    void aSilenceBeforeAnAcknowledgementIsAStep() {
        segment(0, false, 1, 1, 0, NO_TICKS);
        segment(1, true, 1, 1, 10, NO_TICKS);
        segment(30_001, false, 1, 11, 0, NO_TICKS);

        assertThat(new ClockAlignment(scan()).relations())
                .extracting(PartRelation::aheadNanos)
                .containsExactly(30_000_000_000L);
        assertThat(isSingleClock()).isFalse();
    }

    @Test
    void aSilenceBetweenTheAcknowledgementAndTheReplyIsReal() {
        segment(0, true, 1, 1, 10, NO_TICKS);
        segment(1, false, 1, 11, 0, NO_TICKS);
        segment(30_001, false, 1, 11, 10, NO_TICKS);

        assertThat(scan().parts()).hasSize(1);
    }

    @Test
    void aSendersOwnClockConfirmsASilenceWithoutASurvey() {
        segment(0, true, 1, 1, 10, 500);
        segment(30_000, true, 11, 1, 10, 30_500);
        assertThat(isSingleClock()).isTrue();

        segment(60_000, true, 21, 1, 10, 30_600);
        assertThat(isSingleClock()).isFalse();
    }

    @Test
    void segmentsThatComeAgainAreCopiesOnlyWithTheSameTimestampOption() {
        exchange(0, 0);
        exchange(1000, 1000);
        assertThat(MixedClocks.find(scan())).isEmpty();
        assertThat(isSingleClock()).isTrue();

        packets.clear();
        exchange(0, 0);
        exchange(1000, 0);
        assertThat(MixedClocks.find(scan())).hasSize(1);
        assertThat(isSingleClock()).isFalse();
    }

    @Test
    void datagramsThatRepeatExactlyAreNoCopies() {
        TimeStampScan ring = new TimeStampScan();
        for (int count = 0; count < 80; count++) {
            add(
                    50 * count,
                    count % 2 == 0,
                    17,
                    ByteBuffer.allocate(12).putShort(4, (short) 12).putInt(8, count % 40));
            ring.add(packets.get(count));
            if (count % 40 == 39) {
                ring.endFile();
            }
        }

        assertThat(MixedClocks.find(scan())).isEmpty();
        assertThat(new ClockAlignment(ring).relations())
                .extracting(PartRelation::aheadNanos)
                .containsExactly(0L);
    }

    @Test
    void aSendersClockMayHaveAnyRate() {
        for (int millisPerTick : new int[] {1, 4, 10, 100}) {
            for (int history : new int[] {2, 5, 3000}) {
                packets.clear();
                for (int millis : new int[] {99, 99 + history, 12_000}) {
                    segment(millis, true, 1 + 10 * packets.size(), 1, 10, millis / millisPerTick);
                }
                assertThat(scan().parts()).hasSize(1);
            }
        }
    }

    @Test
    void aSlowClockMeasuresAStep() {
        segment(0, true, 1, 1, 10, 0);
        segment(1000, true, 11, 1, 10, 250);
        segment(62_000, true, 21, 1, 10, 500);

        assertThat(steps()).containsExactly(60_000_000_000L);
    }

    @Test
    void aPauseOfOneBusyConnectionIsReal() {
        for (int at = 0; at < 20; at++) {
            int millis = 100 * at + (at < 10 ? 0 : 10_000);
            segment(millis, true, 1 + 10 * at, 1 + 10 * at, 10, NO_TICKS);
            segment(millis + 1, false, 1 + 10 * at, 11 + 10 * at, 10, NO_TICKS);
        }

        assertThat(scan().parts())
                .singleElement()
                .satisfies(part -> assertThat(part.suspectSilences()).isEmpty());
        assertThat(packets.stream().map(new ClockFaultDetector()::doubtAt)).containsOnlyNulls();
    }

    @Test
    void aStepBackIsNoPieceOfARingThoughTheTimesOverlap() {
        segment(5000, true, 1, 1, 10, NO_TICKS);
        segment(5010, true, 11, 1, 10, NO_TICKS);
        for (int millis : new int[] {3010, 3011, 3012, 9000}) {
            segment(millis, true, 1 + 10 * packets.size(), 1, 10, NO_TICKS);
        }

        assertThat(steps()).containsExactly(-2_000_000_000L);
    }

    @Test
    void aPieceOfARingIsFoundSoonAfterASilence() {
        segment(0, true, 1, 1, 10, NO_TICKS);
        segment(20_010, true, 21, 1, 10, NO_TICKS);
        segment(20_000, true, 11, 1, 10, NO_TICKS);

        assertThat(scan().parts()).hasSize(2);
    }

    @Test
    void piecesOfARingWithAnEqualDatagramAreOneHosts() {
        for (int piece : new int[] {0, 2, 1}) {
            segment(10 * piece, true, 1 + 10 * piece, 1, 10, NO_TICKS);
            if (piece > 0) {
                add(10 * piece + 1, true, 17, ByteBuffer.allocate(12).putShort(4, (short) 12));
            }
        }

        assertThat(new ClockAlignment(scan()).relations())
                .extracting(PartRelation::kind)
                .containsExactly(PartRelation.Kind.CONTINUED);
    }

    @Test
    void aPipeIsDoubtedOnlyIfBusyFlowsGoOnAfterTheSilence() {
        ClockFaultDetector detector = new ClockFaultDetector();
        for (int at = 0; at < 25; at++) {
            int millis = 100 * at + (at < 10 ? 0 : 10_000);
            segment(millis, true, 1 + 10 * at, 1, 10, NO_TICKS);
            add(millis + 1, true, 17, ByteBuffer.allocate(12).putShort(4, (short) 12));
        }
        assertThat(packets.stream().map(detector::doubtAt)).anyMatch(doubt -> doubt != null);

        packets.subList(22, packets.size() - 2).clear();
        assertThat(packets.stream().map(new ClockFaultDetector()::doubtAt)).containsOnlyNulls();
    }

    @Test
    void aPlainDatagramFromATunnelsPortRaisesNoDoubt() {
        // UDP from 37008, which is TZSP's port, to 53.
        Bytes data = Bytes.fromHex("4500002000000000401100007f0000017f000001" + "90900035000c0000" + "abcd0100");
        Packet packet = new Packet(new Moment(0, 1), RAW_IP, data, 0);
        packets.add(packet);

        assertThat(TcpHeaderLocator.offsetIn(packet)).isEqualTo(TcpHeaderLocator.UNKNOWN);
        assertThat(isSingleClock()).isTrue();
    }

    private List<Long> steps() {
        return new ClockAlignment(scan())
                .relations().stream().map(PartRelation::aheadNanos).toList();
    }

    private void exchange(int millis, int ticks) {
        for (int at = 0; at < 100; at += 10) {
            segment(millis + at, true, 1 + at, 1 + at, 10, ticks + at);
            segment(millis + at + 1, false, 1 + at, 11 + at, 10, ticks + at);
        }
    }

    private void segment(int millis, boolean isFromClient, int sequence, int acknowledgement, int length, int ticks) {
        ByteBuffer tcp = ByteBuffer.allocate(32 + length).putInt(4, sequence).putInt(8, acknowledgement);
        tcp.putShort(12, (short) 0x8010);
        if (ticks != NO_TICKS) {
            tcp.putInt(20, 0x0101_080A).putInt(24, ticks);
        }
        add(millis, isFromClient, 6, tcp);
    }

    private void add(int millis, boolean isFromClient, int protocol, ByteBuffer transport) {
        transport.putShort(isFromClient ? 0 : 2, (short) 4000).putShort(isFromClient ? 2 : 0, (short) 53);
        ByteBuffer ip = ByteBuffer.allocate(20 + transport.capacity());
        ip.putInt(0x4500_0000 | ip.capacity()).putInt(0).putInt(protocol << 16);
        ip.putInt(0x7F00_0001).putInt(0x7F00_0001).put(transport);
        packets.add(new Packet(new Moment(millis * 1_000_000L, packets.size() + 1), RAW_IP, Bytes.wrap(ip.array()), 0));
    }

    private TimeStampScan scan() {
        TimeStampScan scan = new TimeStampScan();
        packets.forEach(scan::add);
        scan.endFile();
        return scan;
    }

    private boolean isSingleClock() {
        SingleClockCheck check = new SingleClockCheck();
        return packets.stream().allMatch(check::add) && check.isConfirmed();
    }
}
