package dgmtap.packet;

import static dgmtap.packet.LayerNumbers.ofEtherType;

import dgmtap.bytes.Bytes;

/** Strips the headers of tunnels, and of the protocols that carry mirrored packets. */
final class TunnelHeaders {
    private static final int GRE_CHECKSUM = 0x8000;
    private static final int GRE_ROUTING = 0x4000;
    private static final int GRE_KEY = 0x2000;
    private static final int GRE_SEQUENCE = 0x1000;
    private static final int GRE_ACKNOWLEDGEMENT = 0x0080;
    private static final int VXLAN_HAS_ID = 0x08;
    private static final int TZSP_PADDING = 0;
    private static final int TZSP_END = 1;

    private TunnelHeaders() {}

    /** A stack of {@code label(20 bits) class(3 bits) is last(1 bit) TTL(1)}. Nothing says what follows it. */
    static Payload mpls(Payload packet) {
        long entry = packet.header(4).u32(0);
        Payload rest = packet.after(4, Layer.MPLS).tagged(entry >> 12);
        if ((entry & 0x100) == 0) {
            return rest;
        }
        Bytes bytes = rest.bytes();
        if (IpPacket.hasLength(bytes, bytes.size() + rest.missingByteCount())) {
            return rest.after(0, Layer.IP);
        } else if (isEthernet(bytes, 4) && bytes.u8(0) >> 4 == 0) {
            // A pseudowire with a control word.
            return rest.after(4, Layer.ETHERNET);
        } else if (isEthernet(bytes, 0)) {
            return rest.after(0, Layer.ETHERNET);
        }
        return rest.after(0, IpPacket.hasVersion(bytes, 0) ? Layer.IP : Layer.OTHER);
    }

    private static boolean isEthernet(Bytes bytes, int offset) {
        if (bytes.size() < offset + 14) {
            return false;
        }
        return switch (ofEtherType(bytes.u16(offset + 12))) {
            case IP -> IpPacket.hasVersion(bytes, offset + 14);
            case VLAN, MPLS, PPPOE -> true;
            default -> false;
        };
    }

    /**
     * {@code flags and version(2) EtherType(2) [checksum(4)] [key(4)] [sequence(4)]}. Version 1 is PPTP's: half of its
     * key is a length, and an acknowledgement(4) may follow.
     */
    static Payload gre(Payload packet) {
        int flags = packet.header(4).u16(0);
        int version = flags & 7;
        packet.requireHeader(version <= 1 && (flags & GRE_ROUTING) == 0);
        int optionalFields = GRE_CHECKSUM | GRE_KEY | GRE_SEQUENCE | (version == 1 ? GRE_ACKNOWLEDGEMENT : 0);
        int length = 4 + 4 * Integer.bitCount(flags & optionalFields);
        Bytes header = packet.header(length);
        long key = (flags & GRE_KEY) == 0 ? 0 : header.u32((flags & GRE_CHECKSUM) == 0 ? 4 : 8);
        Layer next = ofEtherType(header.u16(2));
        // ERSPAN type I has the EtherType of type II, but no sequence number and no header.
        boolean isErspan1 = next == Layer.ERSPAN_2 && (flags & GRE_SEQUENCE) == 0;
        return packet.after(length, isErspan1 ? Layer.ETHERNET : next).inTunnel(version == 1 ? key & 0xFFFF : key);
    }

    /** {@code version and VLAN(2) flags and session(2) index(4)}. */
    static Payload erspan2(Payload packet) {
        return packet.after(8, Layer.ETHERNET).tagged(packet.bytes().u16(2) & 0x3FF);
    }

    /** {@code version and VLAN(2) flags and session(2) time(4) group(2) payload type and flags(2) [platform(8)]}. */
    static Payload erspan3(Payload packet) {
        Bytes header = packet.header(12);
        Layer next = switch (header.u8(10) >> 2 & 0x1F) {
            case 0 -> Layer.ETHERNET;
            case 2 -> Layer.IP;
            default -> Layer.OTHER;
        };
        return packet.after((header.u8(11) & 1) == 0 ? 12 : 20, next).tagged(header.u16(2) & 0x3FF);
    }

    /** {@code flags(1) unused or policy(3) network ID(3) unused(1)}. */
    static Payload vxlan(Payload packet) {
        Bytes header = packet.header(8);
        packet.requireHeader((header.u8(0) & VXLAN_HAS_ID) != 0);
        return packet.after(8, Layer.ETHERNET).inTunnel(header.u32(4) >> 8);
    }

    /** {@code version(2 bits) words of options(6 bits) flags(1) EtherType(2) network ID(3) unused(1) options}. */
    static Payload geneve(Payload packet) {
        Bytes header = packet.header(8);
        packet.requireHeader(header.u8(0) >> 6 == 0);
        return packet.after(8 + 4L * header.u8(0), ofEtherType(header.u16(2))).inTunnel(header.u32(4) >> 8);
    }

    /**
     * {@code version(1) type(1) encapsulation(2)}, then tags of {@code type(1) length(1) value}. The tags for padding
     * and for the end have only their type.
     */
    static Payload tzsp(Payload packet) {
        Bytes header = packet.header(5);
        packet.requireHeader(header.u8(0) == 1 && header.u8(1) <= 1);
        int at = 4;
        while (packet.header(at + 2).u8(at) != TZSP_END) {
            at += header.u8(at) == TZSP_PADDING ? 1 : 2 + header.u8(at + 1);
        }
        Layer next = switch (header.u16(2)) {
            case 1 -> Layer.ETHERNET;
            case 4 -> Layer.PPP;
            case 7 -> Layer.IP;
            case 18 -> Layer.WIFI;
            case 126 -> Layer.RADIOTAP;
            default -> Layer.OTHER;
        };
        return packet.after(at + 1, next);
    }
}
