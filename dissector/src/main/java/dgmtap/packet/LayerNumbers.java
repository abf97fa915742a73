package dgmtap.packet;

import java.util.Map;

/** The numbers by which one header announces the next. Each method returns {@link Layer#OTHER} for an unknown one. */
final class LayerNumbers {
    static final int LINK_TYPE_ETHERNET = 1;

    /** Up to this value, the EtherType field holds a length, and LLC follows. */
    private static final int MAX_ETHERNET_LENGTH = 1500;

    /** Common link types that are not supported, so that the message can name them. */
    private static final Map<Integer, String> UNSUPPORTED_LINK_TYPES = Map.of(
            117, "pflog",
            119, "802.11 Prism",
            163, "802.11 AVS",
            189, "Linux USB",
            201, "Bluetooth",
            220, "Linux USB",
            249, "USBPcap",
            253, "netlink");

    private LayerNumbers() {}

    /** Takes a LINKTYPE number of tcpdump's registry. */
    static Layer ofLinkType(int linkType) {
        return switch (linkType) {
            case LINK_TYPE_ETHERNET -> Layer.ETHERNET;
            case 0, 108 -> Layer.LOOPBACK;
            case 9, 50 -> Layer.PPP;
            case 51 -> Layer.PPPOE;
            // 12 and 14 are libpcap's own numbers for raw IP, which live captures and some files have.
            case 12, 14, 101, 228, 229 -> Layer.IP;
            case 105 -> Layer.WIFI;
            case 113 -> Layer.LINUX_COOKED_V1;
            case 127 -> Layer.RADIOTAP;
            // macOS writes 149, which the registry leaves to private use.
            case 149, 258 -> Layer.PKTAP;
            case 192 -> Layer.PPI;
            case 219 -> Layer.MPLS;
            case 239 -> Layer.NFLOG;
            case 276 -> Layer.LINUX_COOKED_V2;
            default -> Layer.OTHER;
        };
    }

    /** Does the same as {@link #ofLinkType}, but throws {@link UnreadablePacketException} for an unknown number. */
    static Layer requireLinkType(int linkType) {
        Layer layer = ofLinkType(linkType);
        if (layer == Layer.OTHER) {
            throw unsupportedLinkType(linkType);
        }
        return layer;
    }

    static UnreadablePacketException unsupportedLinkType(int linkType) {
        String name = UNSUPPORTED_LINK_TYPES.get(linkType);
        return UnreadablePacketException.ofLinkType(
                "link type " + linkType + (name == null ? "" : " (" + name + ")") + " is not supported");
    }

    static Layer ofEtherType(int type) {
        return switch (type) {
            case 0x0800, 0x86DD -> Layer.IP;
            case 0x8100, 0x88A8, 0x9100 -> Layer.VLAN;
            case 0x8847, 0x8848 -> Layer.MPLS;
            case 0x8864 -> Layer.PPPOE;
            case 0x880B -> Layer.PPP;
            case 0x6558 -> Layer.ETHERNET;
            case 0x88BE -> Layer.ERSPAN_2;
            case 0x22EB -> Layer.ERSPAN_3;
            case 0x8870 -> Layer.SNAP;
            default -> type <= MAX_ETHERNET_LENGTH ? Layer.SNAP : Layer.OTHER;
        };
    }

    /** Takes the protocol number of an IP packet that may be a tunnel. */
    static Layer ofIpProtocol(int protocol) {
        return switch (protocol) {
            case 4, 41 -> Layer.IP;
            case 47 -> Layer.GRE;
            case 137 -> Layer.MPLS;
            default -> Layer.OTHER;
        };
    }

    /** Takes a port of a UDP datagram that may be a tunnel. */
    static Layer ofUdpPort(int port) {
        return switch (port) {
            // Linux used 8472 before 4789 was assigned, and flannel still does.
            case 4789, 8472 -> Layer.VXLAN;
            case 4754 -> Layer.GRE;
            case 6081 -> Layer.GENEVE;
            case 6635 -> Layer.MPLS;
            case 37008 -> Layer.TZSP;
            default -> Layer.OTHER;
        };
    }
}
