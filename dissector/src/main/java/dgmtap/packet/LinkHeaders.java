package dgmtap.packet;

import static dgmtap.packet.LayerNumbers.ofEtherType;

import dgmtap.bytes.Bytes;
import java.util.Set;

/** Strips the headers of wired links, and those that an operating system adds when it captures. */
final class LinkHeaders {
    /** AF_INET, and AF_INET6 as Linux, Windows and the BSDs number it. */
    private static final Set<Integer> IP_FAMILIES = Set.of(2, 10, 23, 24, 28, 30);

    private static final int RADIOTAP_HARDWARE = 803;
    private static final int MIN_PKTAP_BYTES = 108;
    private static final int NFLOG_PAYLOAD = 9;
    private static final int NFLOG_BRIDGE_FAMILY = 7;

    private LinkHeaders() {}

    /** {@code destination(6) source(6) EtherType(2)}. Windows also gives this link type to 802.11. */
    static Payload ethernet(Payload packet) {
        Bytes header = packet.header(14);
        return WifiHeaders.isWifiData(header)
                ? packet.after(0, Layer.WIFI)
                : packet.after(14, ofEtherType(header.u16(12)));
    }

    /** {@code priority and ID(2) EtherType(2)}. */
    static Payload vlan(Payload packet) {
        Bytes header = packet.header(4);
        return packet.after(4, ofEtherType(header.u16(2))).tagged(header.u16(0) & 0xFFF);
    }

    /** {@code aa aa 03 organisation(3) EtherType(2)}. Other kinds of LLC carry no IP. */
    static Payload snap(Payload packet) {
        return isSnap(packet.bytes(), 0)
                ? packet.after(8, ofEtherType(packet.bytes().u16(6)))
                : packet.after(0, Layer.OTHER);
    }

    /** Whether a SNAP header is at the offset, with one of the two organisations that announce an EtherType. */
    static boolean isSnap(Bytes bytes, int offset) {
        return bytes.size() >= offset + 8
                && bytes.u32(offset) == 0xAAAA_0300L
                && (bytes.u16(offset + 4) == 0 || bytes.u16(offset + 4) == 0xF8);
    }

    /** {@code packet type(2) hardware type(2) address length(2) address(8) EtherType(2)}. */
    static Payload linuxCookedV1(Payload packet) {
        Bytes header = packet.header(16);
        return packet.after(16, header.u16(2) == RADIOTAP_HARDWARE ? Layer.RADIOTAP : ofEtherType(header.u16(14)));
    }

    /** {@code EtherType(2) unused(2) interface(4) hardware type(2) packet type(1) address length(1) address(8)}. */
    static Payload linuxCookedV2(Payload packet) {
        Bytes header = packet.header(20);
        return packet.after(20, header.u16(8) == RADIOTAP_HARDWARE ? Layer.RADIOTAP : ofEtherType(header.u16(0)));
    }

    /** {@code address family(4)}, in the capturing host's byte order, so its value is in the first or last byte. */
    static Payload loopback(Payload packet) {
        Bytes header = packet.header(4);
        return packet.after(4, IP_FAMILIES.contains(header.u8(0) | header.u8(3)) ? Layer.IP : Layer.OTHER);
    }

    /** {@code header length(4) record type(4) link type(4) interface, process and more}, little-endian. */
    static Payload pktap(Payload packet) {
        Bytes header = packet.header(12);
        int length = littleEndian16(header, 0);
        if (length < MIN_PKTAP_BYTES || header.u16(2) != 0 || littleEndian16(header, 4) > 1) {
            throw UnreadablePacketException.ofLinkType("link types 149 and 258 are supported only as Apple's PKTAP");
        }
        boolean holdsPacket = littleEndian16(header, 4) == 1;
        return packet.after(
                length, holdsPacket ? LayerNumbers.requireLinkType(littleEndian16(header, 8)) : Layer.OTHER);
    }

    /**
     * {@code address family(1) version(1) group(2)}, then attributes of {@code length(2) type(2) value}, each padded to
     * 4 bytes. They are in the capturing host's byte order, which shows in the first type, a small number.
     */
    static Payload nflog(Payload packet) {
        Bytes bytes = packet.header(8);
        boolean isLittleEndian = (bytes.u8(6) & 0x3F) != 0;
        int at = 4;
        while (at + 4 < bytes.size()) {
            int length = isLittleEndian ? littleEndian16(bytes, at) : bytes.u16(at);
            int type = isLittleEndian ? littleEndian16(bytes, at + 2) : bytes.u16(at + 2);
            packet.requireHeader(length >= 4);
            if (type == NFLOG_PAYLOAD) {
                boolean isIp = IP_FAMILIES.contains(bytes.u8(0))
                        || (bytes.u8(0) == NFLOG_BRIDGE_FAMILY && IpPacket.hasVersion(bytes, at + 4));
                return packet.after(at + 4, isIp ? Layer.IP : Layer.OTHER).first(length - 4);
            }
            at += (length + 3) & ~3;
        }
        packet.requireHeader(packet.missingByteCount() == 0);
        return packet.after(0, Layer.OTHER);
    }

    /** {@code version and type(1) code(1) session(2) length(2)}. */
    static Payload pppoe(Payload packet) {
        Bytes header = packet.header(6);
        return packet.after(6, header.u8(1) == 0 ? Layer.PPP : Layer.OTHER).tagged(header.u16(2));
    }

    /** {@code ff 03 protocol(2)}. The first two bytes may be left out, and so may a leading zero of the protocol. */
    static Payload ppp(Payload packet) {
        int start = packet.header(2).u16(0) == 0xFF03 ? 2 : 0;
        Bytes header = packet.header(start + 2);
        boolean isShort = header.u8(start) % 2 == 1;
        Layer next = switch (isShort ? header.u8(start) : header.u16(start)) {
            case 0x21, 0x57 -> Layer.IP;
            case 0x281, 0x283 -> Layer.MPLS;
            case 0x2D, 0x2F, 0x3D, 0xFD ->
                throw new UnreadablePacketException("PPP data is compressed, encrypted or split over links");
            default -> Layer.OTHER;
        };
        return packet.after(start + (isShort ? 1 : 2), next);
    }

    static int littleEndian16(Bytes bytes, int offset) {
        return bytes.u8(offset) | bytes.u8(offset + 1) << 8;
    }
}
