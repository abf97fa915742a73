package dgmtap.packet;

import static dgmtap.packet.UnreadablePacketException.require;

import dgmtap.bytes.Bytes;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Strips the link-layer headers that {@link LinkTypes} lists. Each method returns null for a packet that is not IP,
 * such as ARP, and throws {@link UnreadablePacketException} for one that may hold traffic but cannot be read.
 */
final class LinkHeaders {
    private static final Set<Integer> IP_ETHER_TYPES = Set.of(0x0800, 0x86DD);
    private static final Set<Integer> VLAN_ETHER_TYPES = Set.of(0x8100, 0x88A8, 0x9100);
    private static final Map<Integer, String> UNSUPPORTED_ETHER_TYPES = Map.of(0x8847, "MPLS", 0x8864, "PPPoE");
    /** AF_INET, and AF_INET6 as Linux, Windows and the BSDs number it. */
    private static final Set<Integer> IP_FAMILIES = Set.of(2, 10, 23, 24, 28, 30);

    private LinkHeaders() {}

    /** {@code destination(6) source(6) EtherType(2)}. */
    static @Nullable LinkPayload ethernet(Bytes packet) {
        return byEtherType(packet, 12, 14);
    }

    /** {@code packet type(2) hardware type(2) address length(2) address(8) EtherType(2)}. */
    static @Nullable LinkPayload linuxCookedV1(Bytes packet) {
        return byEtherType(packet, 14, 16);
    }

    /** {@code EtherType(2) unused(2) interface(4) hardware type(2) packet type(1) address length(1) address(8)}. */
    static @Nullable LinkPayload linuxCookedV2(Bytes packet) {
        return byEtherType(packet, 0, 20);
    }

    /** {@code address family(4)}, in the capturing host's byte order, so its value is in the first or last byte. */
    static @Nullable LinkPayload loopback(Bytes packet) {
        require(packet.size() >= 4, "loopback");
        return IP_FAMILIES.contains(packet.u8(0) | packet.u8(3)) ? new LinkPayload(packet.from(4), 0) : null;
    }

    /** Also strips any VLAN tags behind the header, each {@code priority and ID(2) EtherType(2)}. */
    private static @Nullable LinkPayload byEtherType(Bytes packet, int typeOffset, int headerByteCount) {
        require(packet.size() >= headerByteCount, "link");
        int type = packet.u16(typeOffset);
        Bytes rest = packet.from(headerByteCount);
        int vlan = 0;
        while (VLAN_ETHER_TYPES.contains(type)) {
            require(rest.size() >= 4, "VLAN");
            vlan = vlan << 12 | (rest.u16(0) & 0xFFF);
            type = rest.u16(2);
            rest = rest.from(4);
        }
        if (UNSUPPORTED_ETHER_TYPES.containsKey(type)) {
            throw new UnreadablePacketException(UNSUPPORTED_ETHER_TYPES.get(type) + " is not supported");
        }
        return IP_ETHER_TYPES.contains(type) ? new LinkPayload(rest, vlan) : null;
    }
}
