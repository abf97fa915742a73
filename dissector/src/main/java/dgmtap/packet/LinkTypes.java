package dgmtap.packet;

import dgmtap.bytes.Bytes;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The link types that can be read, by their LINKTYPE numbers in tcpdump's registry. To support another, add a case to
 * {@link #unwrap}, and a method for its header to {@link LinkHeaders}.
 */
final class LinkTypes {
    static final int ETHERNET = 1;

    private static final int NULL = 0;
    private static final int LOOP = 108;
    private static final int LINUX_SLL = 113;
    private static final int LINUX_SLL2 = 276;
    private static final int RAW = 101;
    private static final int IPV4 = 228;
    private static final int IPV6 = 229;
    /** libpcap's own number for raw IP, which live captures and some files have in place of {@link #RAW}. */
    private static final int DLT_RAW = 12;

    private static final int DLT_RAW_OPENBSD = 14;

    /** Common link types that are not supported, so that the message can name them. */
    private static final Map<Integer, String> UNSUPPORTED_NAMES = Map.of(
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

    private LinkTypes() {}

    /**
     * Strips a packet's link-layer header.
     *
     * @return null if the packet is not IP
     * @throws UnreadablePacketException if the link type is not supported, or the header is cut short
     */
    static @Nullable LinkPayload unwrap(int linkType, Bytes packet) {
        return switch (linkType) {
            case ETHERNET -> LinkHeaders.ethernet(packet);
            case NULL, LOOP -> LinkHeaders.loopback(packet);
            case LINUX_SLL -> LinkHeaders.linuxCookedV1(packet);
            case LINUX_SLL2 -> LinkHeaders.linuxCookedV2(packet);
            case RAW, IPV4, IPV6, DLT_RAW, DLT_RAW_OPENBSD -> new LinkPayload(packet, 0);
            default -> {
                String name =
                        UNSUPPORTED_NAMES.containsKey(linkType) ? " (" + UNSUPPORTED_NAMES.get(linkType) + ")" : "";
                throw new UnreadablePacketException("link type " + linkType + name + " is not supported");
            }
        };
    }
}
