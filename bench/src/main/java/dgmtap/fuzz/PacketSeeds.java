package dgmtap.fuzz;

import dgmtap.bytes.Bytes;
import java.util.List;
import java.util.stream.Stream;

/** One TCP segment behind each link and in each tunnel. Outer headers give a length of 0, which fits any payload. */
final class PacketSeeds {
    static final Bytes IP_PACKET = hex("4500 002d 0000 0000 4006 0000 0a000001 0a000002"
            + "0001 0002 00000064 00000000 5018 ffff 00000000 68656c6c6f");

    private static final String MACS = "020000000001 020000000002";
    private static final String ETHERNET = MACS + "0800";
    private static final String SNAP = "aaaa03 000000 0800";
    private static final String WIFI = "0000" + MACS + "020000000003 1000";

    private PacketSeeds() {}

    /** Each starts with its link type, in two bytes. */
    static List<Bytes> packets() {
        return Stream.of(
                        "0000 02000000",
                        "0001" + MACS + "8100 0001 0035" + SNAP,
                        "0001" + MACS + "8864 1100 0001 002f 0021",
                        "0001" + MACS + "8847 00010040 00011140 00000001" + ETHERNET,
                        "0001 8809" + WIFI + "8000" + MACS + "0035" + SNAP,
                        "0069 88c3" + WIFI + "020000000004 0000 00000000 0100002000000000" + SNAP,
                        "0071 0000 0001 0006 0000000000000000 0800",
                        "007f 0000 1100 03000000 0000000000000000 20 8801" + WIFI + "0000 0000" + SNAP,
                        "00c0 0000 0800 69000000 0801" + WIFI + SNAP,
                        "00ef 02000001 0500 0a00 00000000 3100 0900",
                        "0102 6c000000 01000000 01000000" + "00".repeat(96) + ETHERNET,
                        "0114 0800 0000 00000001 0001 00 06 0000000000000000",
                        "0065 60000000 0000 04 40" + "fd".repeat(32),
                        inIp(47) + "b000 0800 00000000 00000007 00000001",
                        inIp(47) + "3081 880b 002f0001 00000001 00000001 0021",
                        inIp(47) + "1000 88be 00000001 1000 0001 00000000" + ETHERNET,
                        inIp(47) + "1000 22eb 00000001 2000 0001 00000000 0000 0000" + ETHERNET,
                        inUdp(4789) + "08000000 00000100" + ETHERNET,
                        inUdp(6081) + "0100 6558 00000100 01020300" + ETHERNET,
                        inUdp(37_008) + "0100 0001 00 0a01c4 01" + ETHERNET)
                .map(headers -> hex(headers).concat(IP_PACKET))
                .toList();
    }

    private static String inIp(int protocol) {
        return "0065 4500 0000 0000 0000 40%02x 0000 c0000201 c0000202".formatted(protocol);
    }

    private static String inUdp(int port) {
        return inIp(17) + "0009 %04x 0000 0000".formatted(port);
    }

    private static Bytes hex(String text) {
        return Bytes.fromHex(text.replace(" ", ""));
    }
}
