package dgmtap.bench;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.packet.PacketEncoder;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import dgmtap.tcp.Segmenter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Writes the captures that {@code bench/describe} times. The same arguments always give the same file. */
public final class DescribedCaptures {
    private static final int PUBLISHES_PER_CONNECTION = 1000;
    private static final int DNS_CLIENTS = 200;
    private static final String POINTER_TO_QUESTION = "c00c";
    private static final String INTERNET_FOR_FIVE_MINUTES = "0001" + "0000012c";
    private static final String EDNS_RECORD = "00" + "0029" + "04d0" + "00000000" + "0000";

    private final StreamListener out;
    private final Random random = new Random(1);
    private long nanos = 1_700_000_000_000_000_000L;

    private DescribedCaptures(StreamListener out) {
        this.out = out;
    }

    /** Takes three arguments: mqtt or dns, the number of requests, and the file to write. */
    public static void main(String[] args) throws IOException {
        try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(Path.of(args[2])))) {
            CaptureWriter writer =
                    new CaptureWriter(file, CaptureWriter.Format.forName(args[2]), PacketEncoder.LINK_TYPE);
            DescribedCaptures captures = new DescribedCaptures(Segmenter.ofPackets(writer::take));
            int requestCount = Integer.parseInt(args[1]);
            switch (args[0]) {
                case "mqtt" -> captures.writeMqtt(requestCount);
                case "dns" -> captures.writeDns(requestCount);
                default -> throw new IllegalArgumentException(args[0] + " is neither mqtt nor dns");
            }
        }
    }

    /** MQTT 3.1.1 clients publish readings at QoS 1, and the broker acknowledges each. */
    private void writeMqtt(int publishCount) {
        for (int client = 1; client <= publishCount / PUBLISHES_PER_CONNECTION; client++) {
            Connection connection =
                    new Connection(client, endpoint("192.0.2.10", 20_000 + client), endpoint("192.0.2.1", 1883), true);
            out.opened(connection, next());
            send(connection, Side.INITIATOR, 0x10, string("MQTT") + "04" + "02" + u16(60) + string("sensor-" + client));
            send(connection, Side.ACCEPTOR, 0x20, "0000");
            for (int id = 1; id <= PUBLISHES_PER_CONNECTION; id++) {
                String topic = "plant/" + client + "/sensor/" + random.nextInt(100);
                String reading = "{\"pascal\":" + random.nextInt(200_000) + ",\"sequence\":" + id + "}";
                send(
                        connection,
                        Side.INITIATOR,
                        0x32,
                        string(topic) + u16(id) + Bytes.utf8(reading).hex());
                send(connection, Side.ACCEPTOR, 0x40, u16(id));
            }
            send(connection, Side.INITIATOR, 0xe0, "");
            out.closed(connection, Side.INITIATOR, false, next());
            out.closed(connection, Side.ACCEPTOR, false, next());
            out.ended(connection, next());
        }
    }

    /** The body must be shorter than 128 bytes, so that its length takes one byte. */
    private void send(Connection connection, Side sender, int firstByte, String body) {
        out.bytes(connection, sender, Bytes.fromHex(u8(firstByte) + u8(body.length() / 2) + body), next());
    }

    /** Each query has EDNS, and is answered by a CNAME and two addresses, with compressed names. */
    private void writeDns(int queryCount) {
        Endpoint server = endpoint("192.0.2.1", 53);
        for (int i = 0; i < queryCount; i++) {
            Endpoint client = endpoint("192.0.2." + (10 + i % DNS_CLIENTS), 32_768 + random.nextInt(28_000));
            String id = u16(random.nextInt(0x10000));
            String host = label("host" + random.nextInt(100_000));
            String question = host + label("example") + label("org") + "00" + "0001" + "0001";
            String alias = label("edge" + random.nextInt(100)) + u16(0xc00c + host.length() / 2);
            String answers = record(POINTER_TO_QUESTION, 5, alias);
            String pointerToAlias = u16(0xc000 + 12 + (question.length() + answers.length() - alias.length()) / 2);
            for (int address = 0; address < 2; address++) {
                answers += record(pointerToAlias, 1, "c63364" + u8(random.nextInt(256)));
            }
            String query = id + "0100" + "0001000000000001" + question + EDNS_RECORD;
            String response = id + "8180" + "0001000300000001" + question + answers + EDNS_RECORD;
            out.datagram(client, server, Bytes.fromHex(query), next());
            out.datagram(server, client, Bytes.fromHex(response), next());
        }
    }

    private static String record(String name, int type, String data) {
        return name + u16(type) + INTERNET_FOR_FIVE_MINUTES + u16(data.length() / 2) + data;
    }

    private static String label(String text) {
        return u8(text.length()) + Bytes.utf8(text).hex();
    }

    private static String string(String text) {
        return u16(text.length()) + Bytes.utf8(text).hex();
    }

    private static String u8(int value) {
        return u16(value).substring(2);
    }

    private static String u16(int value) {
        return Integer.toHexString(0x10000 | value).substring(1);
    }

    private static Endpoint endpoint(String address, int port) {
        return Endpoint.of(new InetSocketAddress(address, port));
    }

    private Moment next() {
        nanos += 500_000;
        return new Moment(nanos, 0);
    }
}
