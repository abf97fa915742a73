package dgmtap.packet;

import static dgmtap.packet.LinkHeaders.isSnap;
import static dgmtap.packet.LinkHeaders.littleEndian16;

import dgmtap.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;

/**
 * Strips the headers of 802.11, and those that a radio puts before them. A checksum at the end of the packet needs no
 * stripping, because the IP length excludes it.
 *
 * <pre>
 * type(1) flags(1) duration(2) receiver(6) transmitter(6) address(6) sequence(2) [address(6)] [QoS(2) [HT control(4)]]
 * </pre>
 */
final class WifiHeaders {
    private static final int MIN_HEADER_BYTES = 24;
    private static final int DATA = 0x08;
    private static final int QOS = 0x80;
    /** The bits of the first byte that tell data from management, control and data without a body. */
    private static final int DATA_MASK = 0x4F;

    private static final int FOUR_ADDRESSES = 0x03;
    private static final int MORE_FRAGMENTS = 0x04;
    private static final int RETRY = 0x08;
    private static final int PROTECTED = 0x40;
    private static final int HT_CONTROL = 0x80;
    private static final int QOS_A_MSDU = 0x80;
    /** The size of the header of TKIP, CCMP and GCMP. */
    private static final int CIPHER_HEADER_BYTES = 8;

    private static final int SUBFRAME_HEADER_BYTES = 14;

    private static final int RADIOTAP_HAS_TIME = 0x01;
    private static final int RADIOTAP_HAS_FLAGS = 0x02;
    private static final int RADIOTAP_PADDED = 0x20;
    private static final int RADIOTAP_BAD_CHECKSUM = 0x40;

    private WifiHeaders() {}

    /**
     * {@code version(1) unused(1) length(2) bitmaps(4 each) [time(8)] [flags(1)] ...}, little-endian. The top bit of a
     * bitmap announces another. Each field is aligned to its size.
     */
    static Payload radiotap(Payload packet) {
        int length = littleEndian16(packet.header(8), 2);
        Bytes header = packet.header(length);
        packet.requireHeader(header.u8(0) == 0 && length >= 8);
        int at = 8;
        while (at < length && header.u8(at - 1) >= 0x80) {
            at += 4;
        }
        if ((header.u8(4) & RADIOTAP_HAS_TIME) != 0) {
            at = ((at + 7) & ~7) + 8;
        }
        int flags = (header.u8(4) & RADIOTAP_HAS_FLAGS) != 0 && at < length ? header.u8(at) : 0;
        if ((flags & RADIOTAP_BAD_CHECKSUM) != 0) {
            throw new UnreadablePacketException("the radio found the 802.11 checksum wrong");
        }
        return packet.after(length, (flags & RADIOTAP_PADDED) != 0 ? Layer.PADDED_WIFI : Layer.WIFI);
    }

    /** {@code version(1) flags(1) length(2) link type(4) fields}, little-endian. */
    static Payload ppi(Payload packet) {
        Bytes header = packet.header(8);
        return packet.after(littleEndian16(header, 2), LayerNumbers.requireLinkType(littleEndian16(header, 4)));
    }

    static Payload wifi(Payload packet) {
        if (!isData(packet.header(2))) {
            return packet.after(0, Layer.OTHER);
        }
        int length = headerLength(packet.bytes());
        Bytes bytes = packet.header(length);
        int start = packet.layer() == Layer.PADDED_WIFI ? (length + 3) & ~3 : length;
        Layer body = isAggregate(bytes) ? Layer.A_MSDU : Layer.SNAP;
        int snapOffset = body == Layer.A_MSDU ? SUBFRAME_HEADER_BYTES : 0;
        boolean isProtected = (bytes.u8(1) & PROTECTED) != 0;
        // A driver that has decrypted a packet may leave the flag set, and may leave the cipher's header too.
        if (isProtected && !isSnap(bytes, start + snapOffset)) {
            start += CIPHER_HEADER_BYTES;
            if (!isSnap(bytes, start + snapOffset)) {
                throw new UnreadablePacketException("802.11 data is encrypted; capture on one of the hosts instead");
            }
        }
        if ((bytes.u8(1) & MORE_FRAGMENTS) != 0 || (bytes.u8(22) & 0xF) != 0) {
            throw new UnreadablePacketException("802.11 fragments are not joined");
        }
        // A driver that has split an aggregate may leave its flag set.
        return packet.after(start, isSnap(bytes, start) ? Layer.SNAP : body);
    }

    /** Splits an A-MSDU into its parts, each {@code destination(6) source(6) length(2) data}, padded to 4 bytes. */
    static List<Payload> subframes(Payload aggregate) {
        List<Payload> parts = new ArrayList<>();
        int at = 0;
        while (at + SUBFRAME_HEADER_BYTES <= aggregate.bytes().size()) {
            int length = aggregate.bytes().u16(at + 12);
            parts.add(aggregate.after(at + SUBFRAME_HEADER_BYTES, Layer.SNAP).first(length));
            at += (SUBFRAME_HEADER_BYTES + length + 3) & ~3;
        }
        return parts;
    }

    /** Whether a packet that is labelled as Ethernet is really 802.11 data. */
    static boolean isWifiData(Bytes bytes) {
        if (!isData(bytes)) {
            return false;
        }
        int length = headerLength(bytes);
        return isSnap(bytes, length) || (isSnap(bytes, length + SUBFRAME_HEADER_BYTES) && isAggregate(bytes));
    }

    /** Whether the sender says that it has sent this packet before. */
    static boolean isRetry(Bytes bytes) {
        return (bytes.u8(1) & RETRY) != 0;
    }

    /** Returns the addresses and the sequence number, which a retry repeats. */
    static Bytes identity(Bytes bytes) {
        return bytes.slice(4, MIN_HEADER_BYTES);
    }

    private static boolean isData(Bytes bytes) {
        return (bytes.u8(0) & DATA_MASK) == DATA;
    }

    private static boolean isAggregate(Bytes bytes) {
        return (bytes.u8(0) & QOS) != 0 && (bytes.u8(qosOffset(bytes)) & QOS_A_MSDU) != 0;
    }

    private static int qosOffset(Bytes bytes) {
        return MIN_HEADER_BYTES + ((bytes.u8(1) & FOUR_ADDRESSES) == FOUR_ADDRESSES ? 6 : 0);
    }

    private static int headerLength(Bytes bytes) {
        if ((bytes.u8(0) & QOS) == 0) {
            return qosOffset(bytes);
        }
        return qosOffset(bytes) + 2 + ((bytes.u8(1) & HT_CONTROL) != 0 ? 4 : 0);
    }
}
