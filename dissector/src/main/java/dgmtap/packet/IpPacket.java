package dgmtap.packet;

import static dgmtap.packet.UnreadablePacketException.require;

import dgmtap.bytes.Bytes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 or IPv6 packet, without its headers and without link-layer padding.
 *
 * <pre>
 * IPv4: version and header length(1) service(1) total length(2) ID(2) flags and fragment offset(2)
 *       TTL(1) protocol(1) checksum(2) source(4) destination(4) options
 * IPv6: version, class and flow(4) payload length(2) next header(1) hop limit(1)
 *       source(16) destination(16) extension headers
 * </pre>
 *
 * @param protocol the IP protocol number of the payload
 * @param missingByteCount how many payload bytes the snapshot length cut off
 * @param identification that of an IPv4 header; 0 for IPv6
 * @param fragment null unless the packet is a fragment
 */
record IpPacket(
        Bytes source,
        Bytes destination,
        int protocol,
        Bytes payload,
        int missingByteCount,
        int identification,
        @Nullable Fragment fragment) {
    private static final int FRAGMENT_HEADER = 44;
    private static final int AUTHENTICATION_HEADER = 51;
    /** Hop-by-hop, routing, fragment, authentication, destination options, mobility. */
    private static final Set<Integer> EXTENSION_HEADERS =
            Set.of(0, 43, FRAGMENT_HEADER, AUTHENTICATION_HEADER, 60, 135);

    /** A fragment's place in its packet: the offset in bytes, and whether more fragments follow. */
    record Fragment(long id, int offset, boolean more) {}

    /**
     * Parses a packet that lost its last {@code cutByteCount} bytes to the snapshot length.
     *
     * @throws UnreadablePacketException if a header is cut short or corrupt
     */
    static IpPacket read(Bytes bytes, long cutByteCount) {
        require(bytes.size() >= 20, "IP");
        int wireLength = (int) Math.min(bytes.size() + cutByteCount, 1 << 30);
        return bytes.u8(0) >> 4 == 4 ? version4(bytes, wireLength) : version6(bytes, wireLength);
    }

    /** Whether the byte at the offset can begin an IPv4 or IPv6 header. */
    static boolean hasVersion(Bytes bytes, int offset) {
        return offset < bytes.size() && (bytes.u8(offset) >> 4 == 4 || bytes.u8(offset) >> 4 == 6);
    }

    /** Whether the bytes begin with an IP header that gives the packet exactly this length. */
    static boolean hasLength(Bytes bytes, long length) {
        return bytes.size() >= 20
                && hasVersion(bytes, 0)
                && length == (bytes.u8(0) >> 4 == 4 ? bytes.u16(2) : 40 + bytes.u16(4));
    }

    private static IpPacket version4(Bytes bytes, int wireLength) {
        int headerLength = 4 * (bytes.u8(0) & 0xF);
        // Segmentation offload leaves the length for the network card to fill in.
        int length = bytes.u16(2) == 0 ? wireLength : bytes.u16(2);
        require(headerLength >= 20 && headerLength <= Math.min(length, bytes.size()), "IP");
        int offset = 8 * (bytes.u16(6) & 0x1FFF);
        boolean more = (bytes.u16(6) & 0x2000) != 0;
        return new IpPacket(
                bytes.slice(12, 16),
                bytes.slice(16, 20),
                bytes.u8(9),
                bytes.first(length).from(headerLength),
                Math.max(0, length - bytes.size()),
                bytes.u16(4),
                more || offset > 0 ? new Fragment(bytes.u16(4), offset, more) : null);
    }

    private static IpPacket version6(Bytes bytes, int wireLength) {
        require(bytes.u8(0) >> 4 == 6 && bytes.size() >= 40, "IP");
        // The length is 0 in a jumbogram, and with segmentation offload.
        int length = bytes.u16(4) == 0 ? wireLength : 40 + bytes.u16(4);
        int missing = Math.max(0, length - bytes.size());
        return new IpPacket(
                        bytes.slice(8, 24),
                        bytes.slice(24, 40),
                        bytes.u8(6),
                        bytes.first(length).from(40),
                        missing,
                        0,
                        null)
                .withoutExtensionHeaders();
    }

    /** Strips IPv6 extension headers. It stops after a fragment header, since the rest needs the reassembled packet. */
    IpPacket withoutExtensionHeaders() {
        int next = protocol;
        Bytes rest = payload;
        Fragment part = null;
        while (part == null && EXTENSION_HEADERS.contains(next)) {
            require(rest.size() >= 8, "IP extension");
            int length = next == AUTHENTICATION_HEADER ? 4 * (rest.u8(1) + 2) : 8 * (rest.u8(1) + 1);
            if (next == FRAGMENT_HEADER) {
                length = 8;
                part = new Fragment(rest.u32(4), rest.u16(2) & 0xFFF8, (rest.u16(2) & 1) != 0);
            }
            require(rest.size() >= length, "IP extension");
            next = rest.u8(0);
            rest = rest.from(length);
        }
        return new IpPacket(source, destination, next, rest, missingByteCount, identification, part);
    }
}
