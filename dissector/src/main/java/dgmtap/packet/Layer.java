package dgmtap.packet;

/**
 * The table of the headers that can come before an IP header. To support another, add a constant, a case to
 * {@link #strip}, and the number that announces it to {@link LayerNumbers}.
 */
enum Layer {
    ETHERNET("Ethernet"),
    VLAN("VLAN"),
    SNAP("SNAP"),
    LINUX_COOKED_V1("Linux cooked"),
    LINUX_COOKED_V2("Linux cooked"),
    LOOPBACK("loopback"),
    PKTAP("PKTAP"),
    NFLOG("NFLOG"),
    PPPOE("PPPoE"),
    PPP("PPP"),
    RADIOTAP("radiotap"),
    PPI("PPI"),
    WIFI("802.11"),
    /** 802.11 whose header is padded to a multiple of 4 bytes. */
    PADDED_WIFI("802.11"),
    /** Several packets in one of 802.11. */
    A_MSDU("A-MSDU"),
    MPLS("MPLS"),
    GRE("GRE"),
    ERSPAN_2("ERSPAN"),
    ERSPAN_3("ERSPAN"),
    VXLAN("VXLAN"),
    GENEVE("Geneve"),
    TZSP("TZSP"),
    /** IPv4 or IPv6. */
    IP("IP"),
    /** Something that carries no IP, such as ARP. */
    OTHER("other");

    private final String title;

    Layer(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    /**
     * Strips the first header. {@link #IP}, {@link #A_MSDU} and {@link #OTHER} are left to the caller.
     *
     * @throws UnreadablePacketException if the packet may hold traffic, but cannot be read
     */
    static Payload strip(Payload packet) {
        return switch (packet.layer()) {
            case ETHERNET -> LinkHeaders.ethernet(packet);
            case VLAN -> LinkHeaders.vlan(packet);
            case SNAP -> LinkHeaders.snap(packet);
            case LINUX_COOKED_V1 -> LinkHeaders.linuxCookedV1(packet);
            case LINUX_COOKED_V2 -> LinkHeaders.linuxCookedV2(packet);
            case LOOPBACK -> LinkHeaders.loopback(packet);
            case PKTAP -> LinkHeaders.pktap(packet);
            case NFLOG -> LinkHeaders.nflog(packet);
            case PPPOE -> LinkHeaders.pppoe(packet);
            case PPP -> LinkHeaders.ppp(packet);
            case RADIOTAP -> WifiHeaders.radiotap(packet);
            case PPI -> WifiHeaders.ppi(packet);
            case WIFI, PADDED_WIFI -> WifiHeaders.wifi(packet);
            case MPLS -> TunnelHeaders.mpls(packet);
            case GRE -> TunnelHeaders.gre(packet);
            case ERSPAN_2 -> TunnelHeaders.erspan2(packet);
            case ERSPAN_3 -> TunnelHeaders.erspan3(packet);
            case VXLAN -> TunnelHeaders.vxlan(packet);
            case GENEVE -> TunnelHeaders.geneve(packet);
            case TZSP -> TunnelHeaders.tzsp(packet);
            case IP, A_MSDU, OTHER -> packet;
        };
    }
}
