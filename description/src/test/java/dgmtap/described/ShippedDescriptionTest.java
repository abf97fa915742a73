package dgmtap.described;

import static dgmtap.described.Session.bytes;
import static dgmtap.described.ShippedDescription.DNS;
import static dgmtap.described.ShippedDescription.MODBUS;
import static dgmtap.described.ShippedDescription.MQTT;
import static dgmtap.described.ShippedDescription.NTP;
import static dgmtap.described.ShippedDescription.POSTGRESQL;
import static dgmtap.described.ShippedDescription.REDIS;
import static dgmtap.described.ShippedDescription.WEBSOCKET;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShippedDescriptionTest {
    private static final String CONNECT = "10 0d 0004 'MQTT' 04 02 003c 0001 'c'";
    private static final String PUBLISH = "30 07 0003 'a/b' 'on'";
    private static final String QUESTION = "07 'example' 03 'com' 00 0001 0001";
    private static final String QUERY = "0007 0100 0001 0000 0000 0000" + QUESTION;
    private static final String ANSWER = "0007 8180 0001 0001 0000 0000" + QUESTION;
    private static final String STARTUP = "00000012 00030000 'user' 00 'ann' 00 00";
    private static final String READY = "'Z' 00000005 'I'";
    private static final String UPGRADE = "'GET /chat HTTP/1.1\r\nSec-WebSocket-Key: a\r\n\r\n'";
    private static final String SWITCHING = "'HTTP/1.1 101 Switching\r\nSec-WebSocket-Accept: b\r\n\r\n'";

    @ParameterizedTest
    @EnumSource
    void theListAgreesWithTheFile(ShippedDescription shipped) {
        DescribedProtocol protocol = Session.of(shipped).protocol;

        assertThat(protocol.names()).containsExactly(shipped.id());
        assertThat(protocol.ports()).isEqualTo(shipped.ports());
        assertThat(protocol.keys().compiled().meta().require("title").text()).isEqualTo(shipped.title());
    }

    @Test
    void isSuggestedByContentOrElseByPort() {
        assertThat(ShippedDescription.fitting(Port.tcp(502), bytes(CONNECT), Bytes.EMPTY))
                .contains(MQTT);
        assertThat(ShippedDescription.fitting(Port.tcp(80), bytes(UPGRADE), Bytes.EMPTY))
                .contains(WEBSOCKET);
        assertThat(ShippedDescription.fitting(Port.udp(53), bytes(QUERY), Bytes.EMPTY))
                .contains(DNS);
        assertThat(ShippedDescription.fitting(Port.tcp(80), bytes("'GET / HTTP/1.1\r\n\r\n'"), Bytes.EMPTY))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1000})
    void mqtt5HasProperties(int segmentSize) {
        Session session = Session.of(MQTT)
                .inSegmentsOf(segmentSize)
                .client("10 11 0004 'MQTT' 05 02 003c 03 21 0014 0001 'c'")
                .server("20 03 00 00 00")
                .client("32 11 0003 'a/b' 0009 07 26 0001 'k' 0001 'v' 'on'")
                .server("40 03 0009 10")
                .client("e0 00")
                .end();

        assertThat(session.lines())
                .containsExactly(
                        "CONNECT client_id=c level=5 keep_alive=60",
                        "CONNACK SUCCESS session_present=false",
                        "PUBLISH a/b qos=1 packet_id=9 on",
                        "PUBACK packet_id=9 NO_MATCHING_SUBSCRIBERS",
                        "DISCONNECT");
        assertThat(session.field(3, "body.properties.0.value")).isEqualTo("\"v\"");
        assertThat(session.links()).containsExactly("1>2", "3>4");
        assertThat(session.verdicts()).isEmpty();
    }

    @Test
    void mqttWithoutItsConnectTriesEachVersion() {
        Session session = Session.of(MQTT)
                .withoutItsStart()
                .client("c0 00")
                .client(PUBLISH)
                .client("30 08 0003 'a/b' 00 'on'")
                .end();

        assertThat(session.lines()).containsExactly("PINGREQ", "PUBLISH a/b qos=0 on", "PUBLISH a/b qos=0 on");
        assertThat(session.verdicts()).isEmpty();
    }

    @Test
    void mqttFaults() {
        Session session = Session.of(MQTT)
                .client(CONNECT)
                .client("80 06 0001 0001 'a' 00")
                .client("d0 00")
                .client("c0 01 00")
                .client("30 03 0005 'a'")
                .end();

        assertThat(session.verdicts())
                .containsExactly(
                        "mqtt-flags client 0",
                        "mqtt-direction client 0",
                        "trailing-bytes client",
                        "malformed client 4");
    }

    @Test
    void mqttEditsGrowTheVarint() {
        Session session = Session.of(MQTT).client(CONNECT).client(PUBLISH).end();
        String topic = "t".repeat(200);

        assertThat(session.edit(2, "body.topic", topic)).isEqualTo(bytes("30 cc01 00c8 '" + topic + "' 'on'"));
        assertThat(session.edit(2, "retain", "true")).isEqualTo(bytes("31 07 0003 'a/b' 'on'"));
    }

    @Test
    void modbusAllowsExceptionsAndVendorsButNotAWrongTransaction() {
        Session session = Session.of(MODBUS)
                .client("0001 0000 0006 01 03 0000 0001  0002 0000 0003 01 41 ff")
                .server("0002 0000 0003 01 c1 01  0001 0000 0005 01 03 02 002a  0009 0000 0005 01 03 02 002a")
                .end();

        assertThat(session.lines())
                .contains(
                        "EXCEPTION transaction_id=2 unit=1 65 ILLEGAL_FUNCTION",
                        "READ_HOLDING_REGISTERS transaction_id=1 unit=1 registers=42");
        assertThat(session.links()).containsExactly("2>3", "1>4");
        assertThat(session.verdicts()).containsExactly("out-of-state server");
    }

    @Test
    void dnsFollowsPointersOverBothTransports() {
        String answer = ANSWER + "03 'www' c00c 0001 0001 0000003c 0004 c0000201";

        for (Session session : List.of(
                Session.of(DNS).overUdp().client(QUERY).server(answer).end(),
                Session.of(DNS).client("001d" + QUERY).server("0031" + answer).end())) {
            assertThat(session.lines())
                    .containsExactly("QUERY id=7 A example.com", "RESPONSE id=7 A example.com NO_ERROR A 192.0.2.1");
            assertThat(session.field(2, "message.answers.0.name")).isEqualTo("\"www.example.com\"");
            assertThat(session.verdicts()).isEmpty();
        }
    }

    @Test
    void dnsAllowsRetransmissionAndTruncationButNotALoop() {
        Session lawful = Session.of(DNS)
                .overUdp()
                .client(QUERY)
                .after(5)
                .client(QUERY)
                .server(ANSWER.replace("8180", "8380") + "c0")
                .after(60)
                .end();
        Session loop = Session.of(DNS)
                .overUdp()
                .client(QUERY)
                .server(ANSWER + "c01d 0001 0001 0000003c 0004 c0000201")
                .end();

        assertThat(lawful.verdicts()).isEmpty();
        assertThat(lawful.links()).containsExactly("1>3");
        assertThat(loop.verdicts()).containsExactly("malformed server 30");
    }

    @Test
    void dnsTakesTheLongestName() {
        Session session = Session.of(DNS)
                .overUdp()
                .client("0007 0100 0001 0000 0000 0000" + "01 'a'".repeat(127) + "00 0001 0001")
                .end();

        assertThat(session.field(1, "message.questions.0.name")).hasSize(255);
        assertThat(session.verdicts()).isEmpty();
    }

    @Test
    void ntpPairsByTheEchoedTime() {
        String time = "e000000000000001";
        Session session = Session.of(NTP)
                .overUdp()
                .client("23" + "00".repeat(39) + time + " 0104 0024" + "ab".repeat(32))
                .server("24 01 06 e9" + "00".repeat(8) + "'GPS' 00" + "00".repeat(8) + time.repeat(3))
                .end();

        assertThat(session.lines()).last().isEqualTo("SERVER version=4 stratum=1 poll=6 reference=GPS");
        assertThat(session.field(1, "body.extensions.0.length")).isEqualTo("36");
        assertThat(session.links()).containsExactly("1>2");
        assertThat(session.verdicts()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "REDIS"})
    void aClientMayOpenWithTls(ShippedDescription shipped) {
        Session session = Session.of(shipped)
                .client("16 0301 0002 010a")
                .server("16 0303 0001 02")
                .end();

        assertThat(session.messages).extracting(Message::type).containsExactly("TLS_HANDSHAKE");
        assertThat(session.verdicts()).isEmpty();
    }

    @Test
    void aLongFirstMessageIsRecognisedByItsStart() {
        Bytes upgrade = bytes("'GET / HTTP/1.1\r\nSec-WebSocket-Version: 13\r\nCookie: " + "a".repeat(2000) + "'");
        Bytes noise = bytes("10 ff7f" + "00".repeat(2000));

        assertThat(Session.of(WEBSOCKET).protocol.framing().opens(upgrade.first(1024), Bytes.EMPTY))
                .isEqualTo(Framing.Match.YES);
        assertThat(Session.of(MQTT).protocol.framing().opens(noise.first(1024), Bytes.EMPTY))
                .isEqualTo(Framing.Match.NO);
    }

    @Test
    void postgresqlStopsAtTls() {
        Session session = Session.of(POSTGRESQL)
                .client("00000008 04d2162f")
                .server("'S'")
                .client("16 0301 0002 0100")
                .server("16 0303 0001 02")
                .close(Side.INITIATOR)
                .end();

        assertThat(session.lines()).containsExactly("SSL_REQUEST", "ENCRYPTION_RESPONSE TLS");
        assertThat(session.verdicts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1000})
    void postgresqlCopiesInAnExtendedQuery(int segmentSize) {
        Session session = Session.of(POSTGRESQL)
                .inSegmentsOf(segmentSize)
                .client("00000008 04d2162f")
                .server("'N'")
                .client(STARTUP)
                .server("'R' 00000008 00000000" + READY)
                .client("'P' 0000000c 00 'COPY' 00 0000  'B' 00000010 00 00 0000 0001 ffffffff 0000"
                        + " 'E' 00000009 00 00000000  'S' 00000004")
                .server("'1' 00000004 '2' 00000004 'G' 00000009 00 0001 0000")
                .client("'d' 00000006 '1\n' 'c' 00000004 'S' 00000004")
                .server(READY)
                .client("'Q' 00000005 00")
                .server("'I' 00000004" + READY)
                .end();

        assertThat(session.lines()).hasSize(19).contains("STARTUP_MESSAGE user=ann", "BIND NULL", "COPY_DATA 1\\n");
        assertThat(session.links()).containsExactly("1>2", "3>5", "9>16", "17>19");
        assertThat(session.verdicts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1000})
    void redisPipelinesWithPushesAndInlineCommands(int segmentSize) {
        Session session = Session.of(REDIS)
                .inSegmentsOf(segmentSize)
                .client("'PING\r\n*2\r\n$3\r\nGET\r\n$1\r\nk\r\n'"
                        + "'*2\r\n$4\r\nAUTH\r\n$2\r\npw\r\n*2\r\n$9\r\nSUBSCRIBE\r\n$1\r\nc\r\n'")
                .server("'+PONG\r\n>1\r\n_\r\n$-1\r\n%1\r\n#t\r\n*1\r\n,1.5\r\n*2\r\n$9\r\nsubscribe\r\n:1\r\n'")
                .client("'PING\r\n'")
                .server("'*2\r\n$7\r\nmessage\r\n$2\r\n' ff00 '\r\n'")
                .end();

        assertThat(session.lines())
                .containsExactly(
                        "INLINE_COMMAND PING",
                        "COMMAND GET k",
                        "COMMAND AUTH",
                        "COMMAND SUBSCRIBE c",
                        "SIMPLE_STRING PONG",
                        "PUSH [null]",
                        "BULK_STRING null",
                        "MAP [t, [1.5]]",
                        "ARRAY [subscribe, 1]",
                        "INLINE_COMMAND PING",
                        "ARRAY [message, (2 bytes)]");
        assertThat(session.links()).containsExactly("1>5", "2>7", "3>8", "4>9");
        assertThat(session.field(11, "reply.elements.1.text")).isEqualTo("ff00");
        assertThat(session.verdicts()).isEmpty();
        assertThat(session.edit(2, "request.arguments.0", "a longer key"))
                .isEqualTo(bytes("'*2\r\n$3\r\nGET\r\n$12\r\na longer key\r\n'"));
    }

    @Test
    void redisFindsALengthInCharacters() {
        assertThat(Session.of(REDIS).client("'*1\r\n$1\r\né\r\n'").end().verdicts())
                .first()
                .isEqualTo("malformed client 9-10");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1000})
    void websocketUnmasksFragments(int segmentSize) {
        Session session = Session.of(WEBSOCKET)
                .inSegmentsOf(segmentSize)
                .client(UPGRADE)
                .server(SWITCHING + "89 01 07")
                .client("01 82 20202020 'HI'  8a 81 01010101 06  80 80 00000000")
                .server("82 7e 0100" + "00".repeat(256) + " 88 02 03e8")
                .client("81 01 'x'")
                .end();

        assertThat(session.lines())
                .containsExactly(
                        "HTTP_REQUEST GET /chat",
                        "HTTP_RESPONSE 101 Switching",
                        "PING 07",
                        "TEXT fragment hi",
                        "PONG 07",
                        "CONTINUATION",
                        "BINARY (256 bytes)",
                        "CLOSE NORMAL",
                        "TEXT x");
        assertThat(session.links()).containsExactly("1>2", "3>5");
        assertThat(session.verdicts()).containsExactly("websocket-masking client 1");
    }

    @Test
    void websocketIsRecognisedAndLeavesPlainHttpAlone() {
        Session session = Session.of(WEBSOCKET)
                .client("'GET / HTTP/1.1\r\n\r\n'")
                .server("'HTTP/1.1 200 OK\r\n\r\n<html>'")
                .close(Side.ACCEPTOR)
                .end();

        assertThat(session.verdicts()).isEmpty();
        assertThat(session.protocol.framing().opens(bytes(UPGRADE), Bytes.EMPTY))
                .isEqualTo(Framing.Match.YES);
        assertThat(session.protocol
                        .framing()
                        .opens(session.messages.get(0).frame().bytes(), Bytes.EMPTY))
                .isEqualTo(Framing.Match.NO);
    }

    @ParameterizedTest
    @EnumSource
    void noiseInACaptureThatBeganLateBlamesNobodyAndNeverThrows(ShippedDescription shipped) {
        Random random = new Random(shipped.ordinal());
        Session late = Session.of(shipped).withoutItsStart();
        Session datagrams = Session.of(shipped).overUdp();
        for (int i = 0; i < 40; i++) {
            byte[] noise = bytes(
                            List.of(CONNECT, QUERY, STARTUP, READY, UPGRADE).get(i % 5))
                    .toArray();
            noise[random.nextInt(noise.length)] = (byte) random.nextInt();
            late.send(Side.values()[i % 2], Bytes.wrap(noise));
            datagrams.send(Side.values()[i % 2], Bytes.wrap(noise));
        }

        assertThat(late.end().findings).allMatch(finding -> finding.culprit() == null);
        assertThat(datagrams.end().messages).hasSize(40).allSatisfy(message -> {
            assertThat(message.content().summary()).doesNotContainPattern("\\p{Cntrl}");
            assertThat(message.content().fields()).isNotEmpty();
        });
    }
}
