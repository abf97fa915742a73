package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;

/**
 * Finds the TCP header in the commonest kinds of packet, without allocating anything. It is for passes over a file that
 * must cost much less than {@link PacketDecoder}.
 */
public final class TcpHeaderLocator {
    /** The packet holds no TCP. */
    public static final int NOT_TCP = -1;
    /** Only {@link PacketDecoder} can tell whether the packet holds TCP, as for Wi-Fi and tunnels. */
    public static final int UNKNOWN = -2;

    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int ICMP = 1;
    private static final int IGMP = 2;
    private static final int ICMP_V6 = 58;
    private static final int MIN_TCP_HEADER_BYTES = 20;

    private TcpHeaderLocator() {}

    /** Returns the offset of a TCP header whose first 20 bytes are there, or {@link #NOT_TCP} or {@link #UNKNOWN}. */
    public static int offsetIn(Packet packet) {
        Bytes data = packet.data();
        return switch (LayerNumbers.ofLinkType(packet.linkType())) {
            case ETHERNET -> WifiHeaders.isWifiData(data) ? UNKNOWN : afterEtherType(data, 12, 14);
            case LINUX_COOKED_V1 -> afterEtherType(data, 14, 16);
            case LINUX_COOKED_V2 -> afterEtherType(data, 0, 20);
            case LOOPBACK -> afterIp(data, 4);
            case IP -> afterIp(data, 0);
            default -> UNKNOWN;
        };
    }

    private static int afterEtherType(Bytes data, int typeOffset, int next) {
        if (data.size() < next) {
            return UNKNOWN;
        }
        return switch (LayerNumbers.ofEtherType(data.u16(typeOffset))) {
            case IP -> afterIp(data, next);
            case OTHER -> NOT_TCP;
            case SNAP -> LinkHeaders.isSnap(data, next) ? UNKNOWN : NOT_TCP;
            default -> UNKNOWN;
        };
    }

    private static int afterIp(Bytes data, int ip) {
        if (data.size() < ip + 20) {
            return UNKNOWN;
        }
        boolean isVersion4 = data.u8(ip) >> 4 == 4;
        int next = ip + (isVersion4 ? 4 * (data.u8(ip) & 0xF) : 40);
        boolean isFragment = isVersion4 && (data.u16(ip + 6) & 0x3FFF) != 0;
        return switch (data.u8(ip + (isVersion4 ? 9 : 6))) {
            case TCP -> isFragment || data.size() < next + MIN_TCP_HEADER_BYTES ? UNKNOWN : next;
            case UDP ->
                data.size() < next + 4 || isTunnel(data.u16(next)) || isTunnel(data.u16(next + 2)) ? UNKNOWN : NOT_TCP;
            case ICMP, IGMP, ICMP_V6 -> NOT_TCP;
            default -> UNKNOWN;
        };
    }

    private static boolean isTunnel(int port) {
        return LayerNumbers.ofUdpPort(port) != Layer.OTHER;
    }
}
