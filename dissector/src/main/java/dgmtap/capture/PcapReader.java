package dgmtap.capture;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Moment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the classic pcap format. The magic number gives the byte order, and whether fractions of a second are
 * microseconds or nanoseconds.
 *
 * <pre>
 * file:   magic(4) version(4) unused(8) snaplen(4) link type(4)
 * record: seconds(4) fraction(4) captured length(4) original length(4) data
 * </pre>
 */
final class PcapReader implements CaptureReader {
    static final int MICROSECOND_MAGIC = 0xA1B2C3D4;
    private static final int NANOSECOND_MAGIC = 0xA1B23C4D;

    private static final int MAX_BLANK_RECORDS = 100;

    private final RecordInput input;
    private final ByteOrder order;
    private final long nanosPerTick;
    private final int linkType;
    private long packetCount;
    private int blankCount;

    PcapReader(RecordInput input) throws IOException {
        this.input = input;
        ByteBuffer header = input.read(24).asBuffer();
        order = isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        nanosPerTick = header.order(order).getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
        UnknownVersionException.requireMajor(2, "this pcap", header, 4);
        // The upper bits describe the frame check sequence, which the IP length cuts off anyway.
        linkType = header.getInt(20) & 0xFFFF;
    }

    static boolean recognises(Bytes head) {
        return head.size() >= 4 && (isMagic((int) head.u32(0)) || isMagic(Integer.reverseBytes((int) head.u32(0))));
    }

    private static boolean isMagic(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
    }

    @Override
    public @Nullable Packet next() throws IOException {
        Bytes head = input.beginRecord(16);
        if (head == null) {
            return null;
        }
        // A crash can leave preallocated space full of zeros, which would read as a long run of empty packets.
        blankCount = head.isAllZero() ? blankCount + 1 : 0;
        if (blankCount == MAX_BLANK_RECORDS) {
            throw input.damage("ends a run of " + MAX_BLANK_RECORDS + " that are nothing but zeros");
        }
        ByteBuffer header = head.asBuffer().order(order);
        long nanos = unsigned(header, 0) * 1_000_000_000 + unsigned(header, 4) * nanosPerTick;
        // A captured length above the original length is impossible, so it shows damage rather than a cut-off file.
        Bytes data = input.read(unsigned(header, 8), rest -> unsigned(header, 8) > unsigned(header, 12));
        long missing = Math.max(0, unsigned(header, 12) - data.size());
        return new Packet(new Moment(nanos, ++packetCount), linkType, data, missing);
    }

    static long unsigned(ByteBuffer buffer, int index) {
        return Integer.toUnsignedLong(buffer.getInt(index));
    }
}
