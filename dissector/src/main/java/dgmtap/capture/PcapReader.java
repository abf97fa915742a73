package dgmtap.capture;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Moment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the classic pcap format. The magic number gives the byte order, and whether fractions of a second are
 * microseconds or nanoseconds. Files that were joined by {@code cat} have a file header in place of a record.
 *
 * <pre>
 * file:   magic(4) version(4) unused(8) snaplen(4) link type(4)
 * record: seconds(4) fraction(4) captured length(4) original length(4) data
 * </pre>
 */
final class PcapReader implements CaptureReader {
    static final int MICROSECOND_MAGIC = 0xA1B2C3D4;
    private static final int NANOSECOND_MAGIC = 0xA1B23C4D;

    /** The magic of a patched libpcap, which some routers still use. Its record headers have 8 more bytes. */
    private static final int MODIFIED_MAGIC = 0xA1B2CD34;

    private static final int RECORD_HEADER_BYTES = 16;
    private static final int MAX_BLANK_RECORDS = 100;

    private final RecordInput input;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private int magic;
    private int linkType;
    private long packetCount;
    private int blankCount;

    PcapReader(RecordInput input) throws IOException {
        this.input = input;
        readFileHeader(input.read(RECORD_HEADER_BYTES));
    }

    /** Reads the rest of a file header, given its first 16 bytes. */
    private void readFileHeader(Bytes start) throws IOException {
        ByteBuffer header = start.concat(input.read(8)).asBuffer();
        order = isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        magic = header.order(order).getInt(0);
        UnknownVersionException.requireMajor(2, "this pcap", header, 4);
        // The upper bits describe the frame check sequence, which the IP length cuts off anyway.
        linkType = header.getInt(20) & 0xFFFF;
    }

    /** A time stamp can equal a magic, so the version must be 2.4 as well, or the unused bytes must be zeros. */
    private static boolean isFileHeader(Bytes head) {
        return recognises(head)
                && (head.u32(4) == 0x0002_0004
                        || head.u32(4) == 0x0200_0400
                        || head.from(8).isAllZero());
    }

    static boolean recognises(Bytes head) {
        return head.size() >= 4 && (isMagic((int) head.u32(0)) || isMagic(Integer.reverseBytes((int) head.u32(0))));
    }

    private static boolean isMagic(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC || word == MODIFIED_MAGIC;
    }

    @Override
    public @Nullable Packet next() throws IOException {
        Bytes head = input.beginRecord(RECORD_HEADER_BYTES);
        while (head != null && isFileHeader(head)) {
            readFileHeader(head);
            head = input.beginRecord(RECORD_HEADER_BYTES);
        }
        if (head == null) {
            return null;
        }
        // A crash can leave preallocated space full of zeros, which would read as a long run of empty packets.
        blankCount = head.isAllZero() ? blankCount + 1 : 0;
        if (blankCount == MAX_BLANK_RECORDS) {
            throw input.damage("ends a run of " + MAX_BLANK_RECORDS + " that are nothing but zeros");
        }
        ByteBuffer header = head.asBuffer().order(order);
        if (magic == MODIFIED_MAGIC) {
            input.read(8);
        }
        long nanosPerTick = magic == NANOSECOND_MAGIC ? 1 : 1000;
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
