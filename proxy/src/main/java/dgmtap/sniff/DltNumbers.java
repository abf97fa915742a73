package dgmtap.sniff;

import java.util.Map;

/**
 * Turns libpcap's DLT numbers into the link types that capture files hold. Most are equal. The rest were numbered
 * differently by different systems, so files use a number of their own for each.
 */
final class DltNumbers {
    private static final int ATM_RFC1483 = 100;
    private static final int RAW = 101;
    private static final int SLIP_BSDOS = 102;
    private static final int PPP_BSDOS = 103;
    private static final int ATM_CLIP = 106;
    private static final int LOOP = 108;
    private static final int ENC = 109;
    private static final int NETBSD_HDLC = 112;
    private static final int PFSYNC = 246;
    private static final int PKTAP = 258;

    private static final Map<Integer, Integer> DEFAULT_LINK_TYPES =
            Map.of(11, ATM_RFC1483, 12, RAW, 15, SLIP_BSDOS, 16, PPP_BSDOS, 19, ATM_CLIP);

    /** Where a system departs from the usual numbers, by Java's name for that system. */
    private static final Map<String, Map<Integer, Integer>> BY_SYSTEM = Map.of(
            "OpenBSD", Map.of(12, LOOP, 13, ENC, 14, RAW, 18, PFSYNC),
            "NetBSD", Map.of(13, SLIP_BSDOS, 14, PPP_BSDOS, 16, NETBSD_HDLC, 18, PFSYNC),
            "FreeBSD", Map.of(13, SLIP_BSDOS, 14, PPP_BSDOS, 121, PFSYNC),
            "DragonFlyBSD", Map.of(18, PFSYNC),
            "Mac OS X", Map.of(18, PFSYNC, 149, PKTAP));

    private DltNumbers() {}

    /** Returns the link type for a DLT number on a system, which is named as in the property {@code os.name}. */
    static int toLinkType(int dlt, String system) {
        return BY_SYSTEM.getOrDefault(system, Map.of()).getOrDefault(dlt, DEFAULT_LINK_TYPES.getOrDefault(dlt, dlt));
    }
}
