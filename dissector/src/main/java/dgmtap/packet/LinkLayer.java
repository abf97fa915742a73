package dgmtap.packet;

import static dgmtap.packet.UnreadablePacketException.require;

import dgmtap.bytes.Bytes;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the IP packet behind a link-layer header. */
final class LinkLayer {
    private static final Set<Integer> IP_ETHER_TYPES = Set.of(0x0800, 0x86DD);
    private static final Set<Integer> VLAN_ETHER_TYPES = Set.of(0x8100, 0x88A8, 0x9100);
    /** AF_INET, and AF_INET6 as Linux, Windows and the BSDs number it. */
    private static final Set<Integer> IP_FAMILIES = Set.of(2, 10, 23, 24, 28, 30);

    private static final Map<Integer, String> OTHER_ETHER_TYPES = Map.of(0x8847, "MPLS", 0x8864, "PPPoE");
    private static final Map<Integer, String> OTHER_LINK_TYPES = Map.of(
            9, "PPP",
            105, "802.11",
            117, "pflog",
            127, "802.11 radiotap",
            189, "Linux USB",
            192, "PPI",
            220, "Linux USB",
            239, "NFLOG",
            253, "netlink",
            258, "Apple PKTAP");

    record Payload(Bytes ip, int vlan) {}

    private LinkLayer() {}

    /** Null for what is not IP, such as ARP. */
    static @Nullable Payload unwrap(int linkType, Bytes frame) {
        return switch (linkType) {
            case 0, 108 -> loopback(frame);
            case 1 -> byEtherType(frame, 12, 14);
            case 113 -> byEtherType(frame, 14, 16); // Linux cooked v1
            case 276 -> byEtherType(frame, 0, 20); // Linux cooked v2
            case 12, 14, 101, 228, 229 -> new Payload(frame, 0); // raw IP
            default -> {
                String name = OTHER_LINK_TYPES.containsKey(linkType) ? " (" + OTHER_LINK_TYPES.get(linkType) + ")" : "";
                throw new UnreadablePacketException("link type " + linkType + name + " is not supported");
            }
        };
    }

    /** The address family is in the byte order of the capturing host, so it is in the first byte or the last. */
    private static @Nullable Payload loopback(Bytes frame) {
        require(frame.size() >= 4, "loopback");
        return IP_FAMILIES.contains(frame.u8(0) | frame.u8(3)) ? new Payload(frame.from(4), 0) : null;
    }

    private static @Nullable Payload byEtherType(Bytes frame, int typeOffset, int headerByteCount) {
        require(frame.size() >= headerByteCount, "link");
        int type = frame.u16(typeOffset);
        Bytes rest = frame.from(headerByteCount);
        int vlan = 0;
        while (VLAN_ETHER_TYPES.contains(type)) {
            require(rest.size() >= 4, "VLAN");
            vlan = vlan << 12 | (rest.u16(0) & 0xFFF);
            type = rest.u16(2);
            rest = rest.from(4);
        }
        if (OTHER_ETHER_TYPES.containsKey(type)) {
            throw new UnreadablePacketException(OTHER_ETHER_TYPES.get(type) + " is not supported");
        }
        return IP_ETHER_TYPES.contains(type) ? new Payload(rest, vlan) : null;
    }
}
