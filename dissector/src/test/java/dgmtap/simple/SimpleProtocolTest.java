package dgmtap.simple;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dominate.DominateProtocol;
import dgmtap.dominate.Opcode;
import dgmtap.field.Cursor;
import dgmtap.field.Field;
import dgmtap.field.FieldWriter;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.protocol.Vocabulary;
import dgmtap.script.AnalysisResults;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimpleProtocolTest {
    private final TrafficScript traffic = new TrafficScript();

    /** Frames of one byte. Each of its methods throws on a byte of its own. */
    private static final class ThrowingProtocol extends SimpleProtocol {
        ThrowingProtocol() {
            super("fragile", Vocabulary.ofTypes("BYTE").with(Vocabulary.Kind.NUMBER, "text"));
        }

        private static int throwIfEqual(int value, int fatal) {
            if (value == fatal) {
                throw new IllegalStateException("oops");
            }
            return value;
        }

        @Override
        protected boolean recognises(Bytes fromClient, Bytes fromServer) {
            return throwIfEqual(fromClient.u8(0), 1) == 9;
        }

        @Override
        protected int frameSize(Bytes bytes) {
            return Math.min(1, throwIfEqual(bytes.u8(0), 2));
        }

        @Override
        protected void decode(Cursor in, Origin origin) {
            in.identify("BYTE");
            throwIfEqual(in.u8("text"), 3);
        }

        @Override
        protected Check newCheck() {
            return message -> throwIfEqual((int) message.fields().number("text"), 4);
        }
    }

    @ParameterizedTest
    @CsvSource({"01, 1", "090209, 2", "090309, 4", "09040409, 5"})
    void anExceptionInAProtocolGivesOneFinding(String hex, int messageCount) {
        traffic.protocols = List.of(new ThrowingProtocol());
        traffic.connect().client(Bytes.fromHex(hex));
        traffic.connect().client(Bytes.fromHex("09"));

        AnalysisResults outcome = traffic.run();

        assertThat(outcome.findingTexts())
                .singleElement()
                .asString()
                .matches("plugin-failed: the code for fragile threw .*oops.*");
        assertThat(outcome.messages()).hasSize(messageCount);
    }

    @Test
    void aFieldMayHaveADifferentKindInEachProtocol() throws FilterException {
        traffic.protocols = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS), new ThrowingProtocol());
        traffic.connect().client(Bytes.fromHex("0907"));

        assertThat(traffic.run().messages())
                .filteredOn(Filter.parse("text > 8 || text contains a", traffic.protocols)::matches)
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "0500616c696365, ''",
        "0500616c696365, 0500616c696365",
        "0400010203ff, 0020",
        "0000, 0020",
        "'', 000000010000000000",
        "474554202f20485454, 000000010000000000",
        "000000040000000001016869, ''"
    })
    void trafficThatOnlyResemblesAnOpeningIsNotRecognised(String client, String server) {
        traffic.connect().client(Bytes.fromHex(client)).server(Bytes.fromHex(server));

        assertThat(traffic.run().messages()).isEmpty();
    }

    @Test
    void decodeAsFindsTheServerInMidStreamEvenOnTheHigherPort() {
        TrafficScript.ScriptedConnection connection =
                traffic.connect().client(Opcode.PING.with()).server(Opcode.PING.with());
        List<Packet> late = traffic.packets.subList(3, traffic.packets.size());
        assertThat(traffic.run(late).messages()).isEmpty();

        traffic.protocolsByPort =
                Map.of(Port.tcp(connection.connection.initiator().port()), new DominateProtocol());

        assertThat(traffic.run(late).messages())
                .extracting(Message::sender)
                .containsExactly("server", TrafficScript.SERVER.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"dominate", "rtype"})
    void randomBytesNeverBreakABuiltInProtocolAndEveryFieldHasAFilterName(String name) {
        SimpleProtocol protocol = (SimpleProtocol) traffic.protocols.stream()
                .filter(each -> each.names().contains(name))
                .findFirst()
                .orElseThrow();
        traffic.protocolsByPort = Map.of(Port.tcp(TrafficScript.SERVER.port()), protocol, Port.udp(5000), protocol);
        Random random = new Random(5);
        for (int i = 0; i < 400; i++) {
            TrafficScript.ScriptedConnection connection = traffic.connectFrom("10.0.0.1");
            for (int k = 0; k < 8; k++) {
                byte[] data = new byte[random.nextInt(24)];
                random.nextBytes(data);
                Object[] elements = Stream.generate(
                                () -> List.of(1, -1, "a", Bytes.wrap(data)).get(random.nextInt(4)))
                        .limit(random.nextInt(4))
                        .toArray();
                Bytes frame = name.equals("rtype")
                        ? new FieldWriter()
                                .u8(data.length)
                                .u8(random.nextInt(192))
                                .bytes(Bytes.wrap(data))
                                .toBytes()
                        : Opcode.values()[random.nextInt(61)].with(elements);
                frame = random.nextInt(9) == 0 ? frame.withBitFlipped(random.nextInt(frame.size())) : frame;
                switch (random.nextInt(3)) {
                    case 0 -> connection.client(frame);
                    case 1 -> connection.server(frame);
                    default -> connection.udp(Side.values()[k % 2], 6000, frame.first(1 + random.nextInt(30)));
                }
            }
        }
        AnalysisResults outcome = traffic.run();
        assertThat(outcome.findingTexts()).noneMatch(text -> text.startsWith("plugin-failed"));
        assertThat(outcome.messages().stream()
                        .flatMap(message -> message.content().fields().stream())
                        .map(Field::name))
                .isSubsetOf(protocol.vocabulary().fields().keySet());
    }
}
