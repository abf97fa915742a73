package dgmtap.capture;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Writes packets of one link type as pcap or pcapng: little-endian, with time stamps in microseconds.
 * {@link PcapReader} and {@link PcapngReader} show the layouts. It does not flush or close the stream, and is not
 * thread-safe.
 */
public final class CaptureWriter {
    private static final int SNAP_LENGTH = 262_144;

    private final OutputStream out;
    private final Format format;

    public enum Format {
        PCAP,
        PCAPNG;

        /** Returns {@code PCAPNG} for a file name that ends in {@code .pcapng}, and otherwise {@code PCAP}. */
        public static Format forName(String name) {
            return name.toLowerCase(Locale.ROOT).endsWith(".pcapng") ? PCAPNG : PCAP;
        }
    }

    /** Writes the file header. {@code linkType} is the LINKTYPE number of all packets. */
    public CaptureWriter(OutputStream out, Format format, int linkType) throws IOException {
        this.out = out;
        this.format = format;
        if (format == Format.PCAP) {
            emit(buffer(24)
                    .putInt(PcapReader.MICROSECOND_MAGIC)
                    .putShort((short) 2)
                    .putShort((short) 4)
                    .putLong(0)
                    .putInt(SNAP_LENGTH)
                    .putInt(linkType));
        } else {
            block(
                    PcapngReader.SECTION_HEADER,
                    buffer(16).putInt(PcapngReader.BYTE_ORDER_MAGIC).putInt(1).putLong(-1));
            block(PcapngReader.INTERFACE, buffer(8).putInt(linkType).putInt(SNAP_LENGTH));
        }
    }

    /** Appends a packet. In pcapng its alteration becomes a packet comment; pcap has no place for one. */
    public void write(Packet packet) throws IOException {
        long micros = packet.moment().nanos() / 1000;
        Bytes data = packet.data();
        Bytes comment = packet.alteration() == null
                ? Bytes.EMPTY
                : Bytes.utf8(packet.alteration().toComment());
        int optionByteCount = comment.isEmpty() ? 0 : 8 + PcapngOptions.padded(comment.size());
        ByteBuffer record = format == Format.PCAP
                ? buffer(16 + data.size()).putInt((int) (micros / 1_000_000)).putInt((int) (micros % 1_000_000))
                : buffer(20 + PcapngOptions.padded(data.size()) + optionByteCount)
                        .putInt(0)
                        .putInt((int) (micros >>> 32))
                        .putInt((int) micros);
        record.putInt(data.size())
                .putInt((int) (data.size() + packet.missingByteCount()))
                .put(data.asBuffer());
        if (format == Format.PCAP) {
            emit(record);
        } else {
            if (!comment.isEmpty()) {
                record.position(record.capacity() - optionByteCount);
                record.putShort((short) PcapngOptions.COMMENT)
                        .putShort((short) comment.size())
                        .put(comment.asBuffer());
            }
            block(PcapngReader.ENHANCED_PACKET, record);
        }
    }

    /**
     * Does the same as {@link #write}, for use as a callback.
     *
     * @throws UncheckedIOException if writing fails
     */
    public void take(Supplier<Packet> packet) {
        try {
            write(packet.get());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void block(int type, ByteBuffer body) throws IOException {
        int length = 12 + PcapngOptions.padded(body.capacity());
        emit(buffer(length).putInt(type).putInt(length).put(body.rewind()).putInt(length - 4, length));
    }

    private void emit(ByteBuffer record) throws IOException {
        out.write(record.array(), record.arrayOffset(), record.capacity());
    }

    private static ByteBuffer buffer(int byteCount) {
        return ByteBuffer.allocate(byteCount).order(ByteOrder.LITTLE_ENDIAN);
    }
}
