package dgmtap.dgmt.slip;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.field.Field;
import dgmtap.field.FieldWriter;
import dgmtap.finding.Severity;
import dgmtap.protocol.Message;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedSession;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A sender that gets every header wrong in one way is blamed once, and all that it sends is still decoded. */
class HeaderSlipsTest {
    private static final List<HeaderSlip> SLIPS = List.of(
            size("the size is little-endian;", (size, header) -> Character.reverseBytes((char) size)),
            size("-byte header; the size must include the header", (size, header) -> size - header),
            size("the size leaves out the magic", (size, header) -> size - header + 2),
            size("the size leaves out its own bytes", (size, header) -> size - 2),
            size("the size is one too small", (size, header) -> size - 1),
            size("the size is one too large", (size, header) -> size + 1),
            size("header twice", (size, header) -> size + header),
            size("little-endian and leaves out", (size, header) -> Character.reverseBytes((char) (size - header))),
            magic("in capitals", magic -> Bytes.utf8(magic.text().replace("DGMT", "dgmt"))),
            magic("not as a little-endian number", Bytes::reversed),
            magic("the magic is \"MINDTRIS\"", magic -> Bytes.utf8("MINDTRIS")),
            magic("the magic has a NUL after it", magic -> magic.concat(Bytes.fromHex("00"))),
            magic("Java's writeUTF", magic -> new FieldWriter().sized16(magic).toBytes()),
            magic("BinaryWriter", magic -> new FieldWriter().sized8(magic).toBytes()),
            magic("Java's writeChars", magic -> Bytes.wrap(magic.text().getBytes(UTF_16BE))),
            magic("as wide strings are", magic -> Bytes.wrap(magic.text().getBytes(UTF_16LE))),
            magic("the magic is missing", magic -> Bytes.EMPTY),
            new HeaderSlip("it has no header", (magic, payload) -> payload),
            new HeaderSlip(
                    "the size has 4 bytes",
                    (magic, payload) -> new FieldWriter()
                            .bytes(magic)
                            .u32(magic.size() + 4 + payload.size())
                            .bytes(payload)
                            .toBytes()));

    private static final Session CURRENT = new Session(Revision.LATEST);
    private static final Session LEGACY = new Session(Revision.V1_1_0_1);

    private static final List<String> TYPES = Session.types(CURRENT.run());

    private record HeaderSlip(String cause, BiFunction<Bytes, Bytes, Bytes> frameOf) {
        Bytes apply(Bytes frame) {
            Channel channel = Channel.of(frame);
            return frameOf.apply(channel.magic(), frame.from(channel.headerByteCount()));
        }

        @Override
        public String toString() {
            return cause;
        }
    }

    static Stream<Arguments> slipsOfEachSender() {
        return SLIPS.stream().flatMap(slip -> Stream.of(Session.Sender.values()).map(each -> Arguments.of(slip, each)));
    }

    @ParameterizedTest
    @MethodSource("slipsOfEachSender")
    void itIsNamedOnceHoweverTheBytesAreCutAndInATrace(HeaderSlip slip, Session.Sender sender) {
        Session session = CURRENT.rewrite(sender, slip::apply);
        AnalysisResults outcome = session.run();

        assertOneError(outcome, sender, slip.cause);
        assertThat(Session.types(outcome)).containsExactlyInAnyOrderElementsOf(TYPES);
        assertThat(session.inPiecesOf(3).run().findingTexts()).isEqualTo(outcome.findingTexts());
        assertThat(session.throughTrace().summary()).isEqualTo(outcome.summary());
    }

    /**
     * Two slips are left out. Some messages of 1.1 run to the end of their frame, so they cannot be followed without a
     * header; and a HELLO_FROM_PEER that counts its header twice has the size and the type of a CONNECTION_REQUEST.
     */
    static Stream<Arguments> slipsIn11() {
        return slipsOfEachSender().filter(each -> !each.get()[0].toString().matches("it has no header|header twice"));
    }

    @ParameterizedTest
    @MethodSource("slipsIn11")
    void itIsNamedIn11Too(HeaderSlip slip, Session.Sender sender) {
        AnalysisResults outcome = LEGACY.rewrite(sender, slip::apply).run();

        assertOneError(outcome, sender, slip.cause);
    }

    @Test
    void aSizeThatIsWrongOnlyInLongFramesIsFoundThere() {
        HeaderSlip lowByte = size("has only its low byte", (size, header) -> size & 0xFF);
        HeaderSlip signed = size("sign-extended", (size, header) -> (size | (byte) size) & 0xFFFF);
        for (HeaderSlip slip : List.of(lowByte, signed)) {
            for (Session.Sender sender : List.of(Session.Sender.CLIENT, Session.Sender.SERVER)) {
                assertOneError(CURRENT.rewrite(sender, slip::apply).run(), sender, slip.cause);
            }
        }
    }

    @Test
    void signaturesAreVerifiedUnderASlipAndFieldsPointAtTheWire() {
        AnalysisResults outcome = CURRENT.rewrite(Session.Sender.DIALLER, magic("", magic -> Bytes.utf8("PEER"))::apply)
                .verifying()
                .run();
        Message chat = outcome.messages().stream()
                .filter(message -> message.type().equals("CHAT_SEND"))
                .findFirst()
                .orElseThrow();
        ByteRange text =
                Field.find(chat.content().fields(), "text").orElseThrow().range();

        assertThat(chat.signature()).isEqualTo(SignatureVerdict.VALID);
        assertThat(chat.frame().bytes().slice(text).text()).isEqualTo(Session.CHAT);
    }

    @Test
    void theNextBugOfTheSameSenderIsShownToo() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        ScriptedDirection wire = session.alice().connect().wire;
        wire.send(Bytes.fromHex("44474d540b00" + "0001020004"));
        session.alice().receiveFromServer(session.alice().welcome());
        wire.send(Bytes.fromHex("44474d540700" + "09"));

        assertThat(session.run().codes()).containsExactly("malformed", "unknown-type");
    }

    @Test
    void oneWrongSizeAmongRightOnesCostsNoMessage() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        ScriptedDirection wire = session.alice().logIn().wire;
        wire.send(Bytes.fromHex("44474d54002a04").concat(wire.frame(new KeepAlive())));
        session.alice()
                .receiveFromServer(new LobbyList(List.of()))
                .exchange(new GetLobbyList(), new LobbyList(List.of()));
        AnalysisResults outcome = session.run();

        assertThat(outcome.findingTexts()).singleElement().asString().contains("has 7 bytes and gives its size as 42");
        assertThat(Session.types(outcome))
                .endsWith("GET_LOBBY_LIST", "KEEP_ALIVE", "LOBBY_LIST", "GET_LOBBY_LIST", "LOBBY_LIST");
    }

    @Test
    void aLastFrameThatIsOneByteShortOfItsSizeIsAnErrorIfItsMessageIsWhole() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice());
        session.alice().exchange(new StartGame(), new GameStarting(0));
        session.alice().wire.back().send(Bytes.fromHex("44474d54000b" + "91020303"));

        assertOneError(session.run(), Session.Sender.SERVER, "the size is one too large");
    }

    @Test
    void bytesBetweenFramesAreNamedOnce() {
        for (Session.Sender sender : Session.Sender.values()) {
            assertOneError(withSuffix(sender, Bytes.utf8("\r\n")), sender, "that is a line ending");
            assertOneError(withSuffix(sender, Bytes.wrap(new byte[1])), sender, "that is a NUL");
            assertOneError(withSuffix(sender, Bytes.wrap(new byte[999])), sender, "a whole buffer");
        }
    }

    @Test
    void aClientThatWaitsForTheRestOfAFrameIsNotBlamedForItsSilence() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        ScriptedDirection wire = session.alice().logIn().sendToServer(new GetLobbyList()).wire;
        wire.back().send(Bytes.fromHex("44474d5408008400"));
        session.waitMillis(70_000);
        wire.back().hangUp();

        assertOneError(session.run(), Session.Sender.SERVER, "little-endian");
    }

    private static AnalysisResults withSuffix(Session.Sender sender, Bytes suffix) {
        AnalysisResults outcome =
                CURRENT.rewrite(sender, frame -> frame.concat(suffix)).run();
        assertThat(outcome.messages()).hasSameSizeAs(TYPES);
        return outcome;
    }

    private static void assertOneError(AnalysisResults outcome, Session.Sender sender, String cause) {
        assertThat(outcome.findingTexts())
                .singleElement()
                .asString()
                .startsWith("malformed: ")
                .contains(cause);
        assertThat(outcome.findings().get(0).severity()).isEqualTo(Severity.ERROR);
        assertThat(outcome.findings().get(0).culprit()).matches(sender::isNamed);
    }

    private static HeaderSlip size(String cause, IntBinaryOperator ofSizeAndHeaderSize) {
        return new HeaderSlip(cause, (magic, payload) -> {
            int header = magic.size() + 2;
            int size = ofSizeAndHeaderSize.applyAsInt(header + payload.size(), header);
            return new FieldWriter().bytes(magic).u16(size).bytes(payload).toBytes();
        });
    }

    private static HeaderSlip magic(String cause, UnaryOperator<Bytes> change) {
        return new HeaderSlip(cause, (magic, payload) -> {
            Bytes changed = change.apply(magic);
            return new FieldWriter()
                    .bytes(changed)
                    .u16(changed.size() + 2 + payload.size())
                    .bytes(payload)
                    .toBytes();
        });
    }
}
