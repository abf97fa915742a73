package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.field.FieldWriter;
import java.util.function.UnaryOperator;

/**
 * Wraps a TCP segment or a UDP datagram in IP and Ethernet, with valid checksums. It uses IPv4 if both addresses are
 * IPv4, and otherwise IPv6.
 */
public final class PacketEncoder {
    /** The link type of the packets that it builds. */
    public static final int LINK_TYPE = LayerNumbers.LINK_TYPE_ETHERNET;

    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int HOP_LIMIT = 64;
    private static final int DONT_FRAGMENT = 0x4000;
    private static final int WINDOW = 0xFFFF;
    private static final Bytes MAPPED_PREFIX = Bytes.fromHex("00000000000000000000ffff");
    /** The options "maximum segment size" and "SACK permitted". Wireshark comments on a SYN that lacks them. */
    private static final Bytes SYN_OPTIONS = Bytes.fromHex("0204ffd7" + "01010402");

    private PacketEncoder() {}

    public static Packet encode(TcpSegment segment) {
        Bytes packet = ethernetPacket(
                segment.source().address(), segment.destination().address(), TCP, addresses -> tcp(segment, addresses));
        return new Packet(segment.moment(), LINK_TYPE, packet, 0, segment.alteration());
    }

    public static Packet encode(Datagram datagram) {
        Bytes packet = ethernetPacket(
                datagram.source().address(),
                datagram.destination().address(),
                UDP,
                addresses -> udp(datagram, addresses));
        return new Packet(datagram.moment(), LINK_TYPE, packet, 0, datagram.alteration());
    }

    private static Bytes udp(Datagram datagram, Bytes addresses) {
        int length = 8 + datagram.payload().size();
        Bytes start = new FieldWriter()
                .u16(datagram.source().port())
                .u16(datagram.destination().port())
                .u16(length)
                .toBytes();
        int checksum = checksum(UDP + length, addresses, start, datagram.payload());
        // A checksum of 0 would mean that there is none.
        return new FieldWriter()
                .bytes(start)
                .u16(checksum == 0 ? 0xFFFF : checksum)
                .bytes(datagram.payload())
                .toBytes();
    }

    /**
     * Builds the Ethernet and IP headers around a transport payload.
     *
     * @param transport builds that payload from the concatenated IP addresses, which its checksum covers
     */
    private static Bytes ethernetPacket(Bytes source, Bytes destination, int protocol, UnaryOperator<Bytes> transport) {
        boolean isVersion4 = source.size() == 4 && destination.size() == 4;
        Bytes addresses =
                isVersion4 ? source.concat(destination) : asIpv6(source).concat(asIpv6(destination));
        Bytes payload = transport.apply(addresses);
        FieldWriter packet = new FieldWriter().bytes(mac(destination)).bytes(mac(source));
        if (isVersion4) {
            Bytes start = new FieldWriter()
                    .u16(0x4500)
                    .u16(20 + payload.size())
                    .u16(0)
                    .u16(DONT_FRAGMENT)
                    .u8(HOP_LIMIT)
                    .u8(protocol)
                    .toBytes();
            packet.u16(0x0800).bytes(start).u16(checksum(0, start, addresses));
        } else {
            packet.u16(0x86DD).u32(0x6000_0000).u16(payload.size()).u8(protocol).u8(HOP_LIMIT);
        }
        return packet.bytes(addresses).bytes(payload).toBytes();
    }

    private static Bytes tcp(TcpSegment segment, Bytes addresses) {
        Bytes options = segment.has(TcpSegment.SYN) ? SYN_OPTIONS : Bytes.EMPTY;
        Bytes start = new FieldWriter()
                .u16(segment.source().port())
                .u16(segment.destination().port())
                .u32(Integer.toUnsignedLong(segment.sequence()))
                .u32(Integer.toUnsignedLong(segment.acknowledgement()))
                .u8(((20 + options.size()) / 4) << 4)
                .u8(segment.flags())
                .u16(WINDOW)
                .toBytes();
        Bytes rest = options.concat(segment.payload());
        int checksum = checksum(TCP + 20 + rest.size(), addresses, start, rest);
        return new FieldWriter().bytes(start).u16(checksum).u16(0).bytes(rest).toBytes();
    }

    /**
     * Returns the Internet checksum (RFC 1071) of the parts, plus {@code initial}. Only the last may have an odd size.
     */
    private static int checksum(int initial, Bytes... parts) {
        long sum = initial;
        for (Bytes part : parts) {
            for (int i = 0; i < part.size(); i++) {
                sum += i % 2 == 0 ? part.u8(i) << 8 : part.u8(i);
            }
        }
        while (sum > 0xFFFF) {
            sum = (sum & 0xFFFF) + (sum >> 16);
        }
        return (int) ~sum & 0xFFFF;
    }

    private static Bytes asIpv6(Bytes address) {
        return address.size() == 4 ? MAPPED_PREFIX.concat(address) : address;
    }

    /** Makes up a locally administered MAC address from the last 4 bytes of an IP address. */
    private static Bytes mac(Bytes address) {
        return Bytes.fromHex("0200").concat(address.from(address.size() - 4));
    }
}
