package dgmtap.packet;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacketDecoderTest {
    static final String MACS = "020000000001 020000000002";
    private static final String V4_ADDRESSES = "0a000001 0a000002";
    private static final String V6_ADDRESSES = "20010db8000000000000000000000001 20010db8000000000000000000000002";
    /** From port 1 to port 2, with "hello". */
    private static final String TCP = "0001 0002 00000064 00000000 5018 ffff 0000 0000 68656c6c6f";

    static final String V4 = "4500 002d 0000 0000 4006 0000 " + V4_ADDRESSES + TCP;
    static final String V6 = "60000000 0019 06 40 " + V6_ADDRESSES + TCP;
    static final String V4_SEEN = "10.0.0.1:1 10.0.0.2:2 hello";
    static final String V6_SEEN = "[2001:db8::1]:1 [2001:db8::2]:2 hello";

    private static final List<Arguments> SAMPLES = packets().toList();

    private final List<String> seen = new ArrayList<>();
    private final PacketDecoder decoder = new PacketDecoder(new TransportListener() {
        @Override
        public void segment(TcpSegment s) {
            seen.add(s.source() + " " + s.destination() + " " + s.payload().text() + "?".repeat(s.missingByteCount()));
        }

        @Override
        public void datagram(Endpoint source, Endpoint destination, Bytes payload, Moment moment) {
            seen.add("udp " + source + " " + payload.text());
        }

        @Override
        public void skipped(String reason, Moment moment) {
            seen.add(reason);
        }
    });

    static Stream<Arguments> packets() {
        return Stream.concat(
                plainPackets(),
                LayerSamples.ALL.stream()
                        .map(sample ->
                                Arguments.of(sample.name(), sample.linkType(), sample.hex(), sample.expected())));
    }

    private static Stream<Arguments> plainPackets() {
        return Stream.of(
                Arguments.of("Ethernet with padding", 1, MACS + "0800" + V4 + "000000", V4_SEEN),
                Arguments.of("VLAN", 1, MACS + "8100 0005 86dd" + V6, V6_SEEN),
                Arguments.of("QinQ", 1, MACS + "88a8 0005 8100 0006 0800" + V4, V4_SEEN),
                Arguments.of("cooked v1", 113, "0000 0304 0006 0000000000000000 0800" + V4, V4_SEEN),
                Arguments.of("cooked v2", 276, "86dd 0000 00000001 0304 00 06 0000000000000000" + V6, V6_SEEN),
                Arguments.of("loopback, little-endian", 0, "1e000000" + V6, V6_SEEN),
                Arguments.of("loopback, big-endian", 108, "00000002" + V4, V4_SEEN),
                Arguments.of("offload", 101, V4.replace("002d", "0000"), V4_SEEN),
                Arguments.of(
                        "IPv4 options",
                        228,
                        "4600 0031 0000 0000 4006 0000" + V4_ADDRESSES + "01010101" + TCP,
                        V4_SEEN),
                Arguments.of(
                        "extension headers",
                        229,
                        "60000000 0029 00 40" + V6_ADDRESSES + "3c00000000000000 0600000000000000" + TCP,
                        V6_SEEN),
                Arguments.of(
                        "cut by the snapshot length", 101, V4.replace("6c6c6f", ""), "10.0.0.1:1 10.0.0.2:2 he???"),
                Arguments.of(
                        "UDP",
                        101,
                        "4500 001e 0000 0000 4011 0000" + V4_ADDRESSES + "0001 0002 000a 0000 6869",
                        "udp 10.0.0.1:1 hi"),
                Arguments.of("unknown link type", 117, V4, "link type 117 (pflog) is not supported"),
                Arguments.of("short header", 101, "4500", "the IP header is cut short or corrupt"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("packets")
    void reads(String what, int linkType, String hex, String expected) {
        accept(linkType, bytes(hex));

        assertThat(String.join("; ", seen)).isEqualTo(expected);
    }

    @Test
    void aWifiRetryCountsOnlyIfTheOriginalWasNotCaptured() {
        String rest = "0000" + MACS + "020000000003 1000 aaaa03000000 0800" + V4;
        accept(105, bytes("0809" + rest + "11111111"));
        accept(105, bytes("0801" + rest.replace(" 1000", "2000") + "22222222"));
        accept(105, bytes("0809" + rest.replace(" 1000", "2000") + "33333333"));

        assertThat(seen).containsExactly(V4_SEEN, V4_SEEN);
    }

    @Test
    void joinsTheFragmentsOfATunnel() {
        Bytes gre = bytes("0000 0800" + V4);
        accept(101, bytes("4500 0035 0007 0002 402f 0000" + V4_ADDRESSES).concat(gre.from(16)));
        accept(101, bytes("4500 0024 0007 2000 402f 0000" + V4_ADDRESSES).concat(gre.first(16)));

        assertThat(seen).containsExactly(V4_SEEN);
    }

    @Test
    void oneReadableLinkTypeIsEnough() {
        assertThat(decoder.whyUnreadable()).isNull();
        accept(149, bytes(V4));
        assertThat(decoder.whyUnreadable()).contains("no packet has a link type", "PKTAP");
        accept(101, bytes(V4));
        assertThat(decoder.whyUnreadable()).isNull();
    }

    @Test
    void joinsFragmentsInAnyOrder() {
        Bytes tcp = bytes(TCP);
        accept(101, bytes("4500 001d 0007 0002 4006 0000" + V4_ADDRESSES).concat(tcp.from(16)));
        accept(
                101,
                bytes("60000000 0018 2c 40" + V6_ADDRESSES + "0600 0001 00000007")
                        .concat(tcp.first(16)));
        accept(101, bytes("4500 0024 0007 2000 4006 0000" + V4_ADDRESSES).concat(tcp.first(16)));
        accept(
                101,
                bytes("60000000 0011 2c 40" + V6_ADDRESSES + "0600 0010 00000007")
                        .concat(tcp.from(16)));

        assertThat(seen).containsExactly(V4_SEEN, V6_SEEN);
    }

    @Property(seed = "5", tries = 10_000)
    void aDamagedPacketGivesNoMoreResultsThanItHoldsAndNeverThrows(@ForAll long seed) {
        Random random = new Random(seed);
        Object[] sample = SAMPLES.get(random.nextInt(SAMPLES.size())).get();
        byte[] packet = bytes((String) sample[2]).toArray();
        for (int i = 0; i < 3; i++) {
            packet[random.nextInt(packet.length)] = (byte) random.nextInt(256);
        }
        seen.clear();

        accept((Integer) sample[1], Bytes.wrap(packet).first(random.nextInt(2 * packet.length)));

        assertThat(seen).hasSizeLessThanOrEqualTo(((String) sample[3]).split("; ").length);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"192.0.2.1:80", "[::1]:1", "[::]:0", "[1::]:2", "[2001:db8:0:1::5]:3", "[1:0:2:3:4:5:6:7]:65535"
            })
    void anEndpointSurvivesTextAndAPacket(String text) {
        Endpoint endpoint = Endpoint.parse(text);

        decoder.accept(PacketEncoder.encode(
                new TcpSegment(new Moment(0, 1), 0, endpoint, endpoint, 1, 1, 0, Bytes.utf8("x"), 0, null)));

        assertThat(seen).containsExactly(text + " " + text + " x");
    }

    private void accept(int linkType, Bytes data) {
        decoder.accept(new Packet(new Moment(0, 1), linkType, data, 0));
    }

    private static Bytes bytes(String hex) {
        return Bytes.fromHex(hex.replace(" ", ""));
    }
}
