package dgmtap.packet;

import static dgmtap.packet.PacketDecoderTest.MACS;
import static dgmtap.packet.PacketDecoderTest.V4;
import static dgmtap.packet.PacketDecoderTest.V4_SEEN;
import static dgmtap.packet.PacketDecoderTest.V6;
import static dgmtap.packet.PacketDecoderTest.V6_SEEN;

import java.util.List;

/** A packet for each variant of each link and tunnel, with what the decoder must find in it. */
final class LayerSamples {
    private static final String ETHERNET = MACS + "0800" + V4;
    private static final String SNAP = "aaaa03 000000 0800" + V4;
    /** The part of an 802.11 header from the duration to the sequence number. */
    private static final String WIFI = "0000" + MACS + "020000000003 1000";

    private static final String PKTAP_REST = "00".repeat(96);
    private static final String ENCRYPTED = "802.11 data is encrypted; capture on one of the hosts instead";

    static final List<Sample> ALL = List.of(
            link("SNAP", 1, MACS + "0035" + SNAP),
            link("PPPoE", 1, MACS + "8864 1100 0001 002f 0021" + V4),
            link("PPP", 9, "ff03 0021" + V4),
            link("PPP, compressed fields", 9, "21" + V4),
            link("PKTAP", 258, "6c000000 01000000 01000000" + PKTAP_REST + ETHERNET),
            link("PKTAP of loopback", 149, "6c000000 01000000 00000000" + PKTAP_REST + "02000000" + V4),
            link("NFLOG, little-endian", 239, "02000001 0500 0a00 00000000 3100 0900" + V4 + "000000"),
            link("NFLOG, big-endian", 239, "02000001 0005 000a 00000000 0031 0009" + V4 + "000000"),
            link("802.11", 105, "0801" + WIFI + SNAP),
            link("802.11 QoS, 4 addresses, HT control", 105, "8883" + WIFI + "020000000004 0000 00000000" + SNAP),
            link("802.11 labelled as Ethernet", 1, "8802" + WIFI + "0000" + SNAP),
            link("802.11 decrypted by the driver", 105, "0841" + WIFI + SNAP),
            link("802.11 decrypted, with CCMP's header", 105, "0841" + WIFI + "0100002000000000" + SNAP),
            new Sample("802.11 encrypted", 105, "0841" + WIFI + "0100002000000000" + "5a".repeat(60), ENCRYPTED),
            new Sample("802.11 beacon", 105, "8000" + WIFI + SNAP, ""),
            new Sample(
                    "A-MSDU",
                    105,
                    "8801" + WIFI + "8000" + MACS + "0035" + SNAP + "00" + MACS + "0049 aaaa03 000000 86dd" + V6,
                    V4_SEEN + "; " + V6_SEEN),
            link(
                    "radiotap with two bitmaps, padding and checksum",
                    127,
                    "0000 1900 03000080 00000000 00000000 0000000000000000 30 8801" + WIFI + "0000 0000" + SNAP
                            + "01020304"),
            new Sample(
                    "radiotap, bad checksum",
                    127,
                    "0000 0900 02000000 50 0801" + WIFI + SNAP + "01020304",
                    "the radio found the 802.11 checksum wrong"),
            link("PPI", 192, "0000 0800 69000000 0801" + WIFI + SNAP),
            link("MPLS stack", 1, MACS + "8847 00010040 00011140" + V4),
            link("pseudowire", 1, MACS + "8847 00011140 00000001" + ETHERNET),
            link("pseudowire without control word", 1, MACS + "8847 00011140 44" + ETHERNET.substring(2)),
            link("4in4", 101, ipv4(4, V4)),
            new Sample("6in4", 101, ipv4(41, V6), V6_SEEN),
            link("4in6", 101, ipv6(4, V4)),
            link("GRE with checksum, key and sequence", 101, ipv4(47, "b000 0800 00000000 00000007 00000001" + V4)),
            link("GRE with Ethernet, in IPv6", 101, ipv6(47, "2000 6558 00000700" + ETHERNET)),
            link("PPTP", 101, ipv4(47, "3081 880b 002f0001 00000001 00000001 0021" + V4)),
            link("ERSPAN I", 101, ipv4(47, "0000 88be" + ETHERNET)),
            link("ERSPAN II", 101, ipv4(47, "1000 88be 00000001 1000 0001 00000000" + ETHERNET)),
            link(
                    "ERSPAN III",
                    101,
                    ipv4(47, "1000 22eb 00000001 2000 0001 00000000 0000 0001 0c00000000000000" + ETHERNET)),
            link("VXLAN", 101, udp(4789, "08000000 00000100" + ETHERNET)),
            new Sample("VXLAN on Linux's port", 101, udp(8472, "08000000 00000100" + MACS + "86dd" + V6), V6_SEEN),
            link("Geneve with an option", 101, udp(6081, "0200 6558 00000100 01020301 00000000" + ETHERNET)),
            link("TZSP with tags", 101, udp(37_008, "0100 0001 00 0a01c4 01" + ETHERNET)),
            link("MPLS in UDP", 101, udp(6635, "00011140" + V4)),
            new Sample("no VXLAN", 101, udp(4789, "68".repeat(40)), "udp 192.0.2.1:9 " + "h".repeat(40)),
            new Sample("no Geneve", 101, udp(6081, "6869"), "udp 192.0.2.1:9 hi"),
            new Sample(
                    "too many tags",
                    1,
                    MACS + "8100 0001".repeat(40) + "0800" + V4,
                    "more than 32 headers come before IP"),
            new Sample("too many tunnels", 101, nested(9), "more than 8 tunnels are nested"));

    record Sample(String name, int linkType, String hex, String expected) {}

    private LayerSamples() {}

    private static Sample link(String name, int linkType, String hex) {
        return new Sample(name, linkType, hex, V4_SEEN);
    }

    private static String nested(int depth) {
        return depth == 0 ? V4 : ipv4(4, nested(depth - 1));
    }

    private static String udp(int port, String payload) {
        return ipv4(17, "0009 %04x %04x 0000".formatted(port, 8 + size(payload)) + payload);
    }

    private static String ipv4(int protocol, String payload) {
        return "4500 %04x 0000 0000 40%02x 0000 c0000201 c0000202".formatted(20 + size(payload), protocol) + payload;
    }

    private static String ipv6(int protocol, String payload) {
        return "60000000 %04x %02x 40".formatted(size(payload), protocol) + "fd".repeat(16) + "fc".repeat(16) + payload;
    }

    private static int size(String hex) {
        return hex.replace(" ", "").length() / 2;
    }
}
