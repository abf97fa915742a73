package dgmtap.dgmt.slip;

import static dgmtap.dgmt.slip.Session.Sender.CLIENT;
import static dgmtap.dgmt.slip.Session.Sender.DIALLER;
import static dgmtap.dgmt.slip.Session.Sender.SERVER;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.field.Field;
import dgmtap.field.FieldWriter;
import dgmtap.finding.Finding;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A sender that makes one slip in the fields of its messages gets one finding, which names that slip. */
class FieldSlipsTest {
    private static final Session SESSION = new Session(Revision.LATEST);
    private static final Bytes NUL = Bytes.fromHex("00");
    private static final String TEXT_SIZES = "(username|password|display_name|lobby_name|creator|text)_size";

    private record Case(Session.Sender sender, String code, String cause, UnaryOperator<Bytes> rewrite) {
        @Override
        public String toString() {
            return sender + ": " + cause;
        }
    }

    static Stream<Case> cases() {
        return Stream.of(typeSlips(), textSlips(), sizeSlips(), otherSlips()).flatMap(List::stream);
    }

    private static List<Case> typeSlips() {
        return List.of(
                malformed(CLIENT, "the type has 4 bytes", field("type", type -> zeros(3).concat(type))),
                malformed(SERVER, "the type has 2 bytes", field("type", type -> NUL.concat(type))),
                malformed(DIALLER, "the type has 4 bytes", field("type", type -> zeros(3).concat(type))),
                malformed(SERVER, "the type of the request", only(MessageType.JOINED_LOBBY, field("type", "05"))),
                new Case(CLIENT, "unknown-type", "decimal", only(MessageType.LOADED_GAME, field("type", "0b"))),
                new Case(DIALLER, "unknown-type", "decimal", only(MessageType.ROUND, field("type", "0b"))));
    }

    private static List<Case> textSlips() {
        UnaryOperator<Bytes> uncounted =
                sized(TEXT_SIZES, (size, text) -> size.concat(text).concat(NUL));
        UnaryOperator<Bytes> unsized = sized(TEXT_SIZES, (size, text) -> text.concat(NUL));
        return List.of(
                malformed(CLIENT, "a NUL follows username, and the size does not count it", uncounted),
                malformed(DIALLER, "a NUL follows text, and", uncounted),
                new Case(SERVER, "trailing-bytes", "a NUL follows text, and", uncounted),
                malformed(CLIENT, "a NUL follows username in place of a size", unsized),
                malformed(SERVER, "a NUL follows text in place of a size", unsized),
                malformed(
                        DIALLER,
                        "text_size counts characters",
                        sized(
                                "text_size",
                                (size, text) ->
                                        sizeOf(text.text().length(), size).concat(text))),
                malformed(
                        DIALLER,
                        "the text is UTF-16, and",
                        sized(
                                "text_size",
                                (size, text) ->
                                        sizeOf(text.text().length(), size).concat(encode(text, UTF_16BE)))),
                malformed(SERVER, "writeUTF", field("(display_name|lobby_name|creator)_size", NUL::concat)),
                text(CLIENT, "in username that ends in a NUL", "username_size", text -> text.concat(NUL)),
                text(SERVER, "is padded with NULs", "text_size", text -> text.concat(zeros(9))),
                text(SERVER, "not UTF-8 but UTF-16BE", "text_size", text -> encode(text, UTF_16BE)),
                text(DIALLER, "not UTF-8 but UTF-16LE", "text_size", text -> encode(text, UTF_16LE)),
                text(DIALLER, "a byte order mark", "text_size", text -> encode(text, UTF_16)),
                text(DIALLER, "as ISO-8859-1 has", "text_size", text -> encode(text, ISO_8859_1)),
                text(DIALLER, "middle of a character", "text_size", text -> text.first(text.size() - 1)),
                text(DIALLER, "modified UTF-8", "text_size", text -> Bytes.fromHex("eda0bcedbeae")));
    }

    private static List<Case> sizeSlips() {
        String keySizes = "[pqgy]_size";
        return List.of(
                malformed(
                        CLIENT,
                        "each of p_size, q_size, g_size and y_size is little-e",
                        field(keySizes, Bytes::reversed)),
                malformed(DIALLER, "signature_size is little-endian", field("signature_size", Bytes::reversed)),
                malformed(SERVER, "modulus_size was sign-extended", field("modulus_size", "ff80")),
                malformed(DIALLER, "signature_size has 1 byte", field("signature_size", size -> size.from(1))),
                malformed(CLIENT, "y_size has 4 bytes", field(keySizes, size -> zeros(2).concat(size))),
                malformed(SERVER, "exponent_size has 2 bytes", field("exponent_size", NUL::concat)),
                malformed(SERVER, "pieces_size has 4 bytes", field("pieces_size", size -> zeros(3).concat(size))),
                malformed(SERVER, "modulus_size counts bits", field("modulus_size", "0400")),
                malformed(CLIENT, "encrypted_password_size is missing", field("encrypted_password_size", "")),
                malformed(DIALLER, "signature_size is missing", field("signature_size", "")),
                malformed(SERVER, "lobbies_size counts bytes", field("lobbies_size", "11")),
                malformed(DIALLER, "round_hashes_size counts bytes", field("round_hashes_size", "2a")),
                malformed(SERVER, "text_size is one too large", field("text_size", "0003")));
    }

    private static List<Case> otherSlips() {
        return List.of(
                malformed(CLIENT, "version is sent as text", field("protocol_version", any -> Bytes.utf8("1.2.0.4"))),
                malformed(CLIENT, "address is sent as text", field("ip_address", any -> Bytes.utf8("\n192.0.2.11"))),
                malformed(SERVER, "sent as letters", field("piece", any -> Bytes.utf8("O"))),
                malformed(CLIENT, "ASCII digit", field("answer", any -> Bytes.utf8("0"))),
                malformed(DIALLER, "time stamp", field("piece_number", number -> zeros(4).concat(number))),
                malformed(
                        DIALLER, "signature comes first", only(MessageType.CHAT_SEND, FieldSlipsTest::signatureFirst)),
                malformed(CLIENT, "password comes before lobby_id", only(MessageType.JOIN_LOBBY, swap(7, 11, 12))),
                malformed(SERVER, "answer comes before lobby_id", only(MessageType.JOINED_LOBBY, swap(7, 11, 12))),
                malformed(
                        DIALLER,
                        "listening_peer_id is missing",
                        only(MessageType.CONNECTION_REQUEST, field("listening_peer_id", ""))),
                malformed(CLIENT, "port is missing", field("port", "")));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void itIsNamedOnce(Case slip) {
        Session session = SESSION.rewrite(slip.sender, slip.rewrite);
        AnalysisResults outcome = session.run();

        assertThat(outcome.findingTexts())
                .singleElement()
                .asString()
                .startsWith(slip.code + ": ")
                .contains(slip.cause);
        assertThat(outcome.findings().get(0).culprit()).matches(slip.sender::isNamed);
        assertThat(session.inPiecesOf(5).run().findingTexts()).isEqualTo(outcome.findingTexts());
        assertThat(session.throughTrace().summary()).isEqualTo(outcome.summary());
    }

    @Test
    void aSecondSlipIsFoundOnTopOfTheFirst() {
        AnalysisResults outcome = SESSION.rewrite(CLIENT, frame -> {
                    Bytes once = field("[pqgy]_size", Bytes::reversed).apply(frame);
                    return Channel.SERVER.frame(zeros(3).concat(once.from(6)));
                })
                .run();

        assertThat(outcome.findingTexts())
                .satisfiesExactly(
                        first -> assertThat(first).contains("the type has 4 bytes"),
                        second -> assertThat(second).contains("JOIN_LOBBY from Bob", "is little-endian"));
    }

    @Test
    void aFindingPointsAtTheBytesOnTheWire() {
        Finding finding = SESSION.rewrite(SERVER, field("modulus_size", Bytes::reversed))
                .run()
                .findings()
                .get(0);

        assertThat(finding)
                .extracting(Finding::range, Finding::expected, Finding::found)
                .containsExactly(new ByteRange(8, 10), "0x0080", "0x8000");
    }

    @Test
    void oneWrongValueIsNotCalledAnExchangeForCertain() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice(), session.bob());
        session.alice().wire.back().sendPayload(Bytes.fromHex("88" + "00000007" + "03" + "01"));

        assertThat(session.run().findingTexts()).singleElement().asString().contains("status is 3, which is none of");
    }

    @Test
    void aServerIsBlamedForANameOnlyIfItChangedIt() {
        assertThat(culpritsOfName("Al\0", "Al\0")).containsExactly("192.0.2.10:40000");
        assertThat(culpritsOfName("Al", "Al\0")).containsExactly("server");
        assertThat(culpritsOfName(null, "Al\0")).singleElement().isNull();
    }

    @Test
    void aPeerIsNotBlamedForPassingOnWhatItsAuthorGotWrong() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob(), session.carol());
        ScriptedDirection link = session.carol().to(session.bob());
        Bytes wrong = field("signature_size", Bytes::reversed)
                .apply(link.frame(session.carol().chat("hi")));
        link.send(wrong);
        session.waitMillis(300);
        session.bob().to(session.alice()).send(new MessageFrom(session.carol().peerId, wrong));

        assertThat(session.run().findings()).extracting(Finding::culprit).containsExactly("Carol");
    }

    private static List<String> culpritsOfName(String registered, String shown) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        ScriptedPlayer alice = session.alice().greet();
        if (registered != null) {
            Bytes password =
                    alice.registration("Alice", ScriptedSession.PASSWORD).ciphertext();
            alice.exchange(
                    new CreateUser("Alice", registered, "a@example.org", password),
                    new UserCreation(Answers.Registration.SUCCESS));
        }
        alice.exchange(alice.login(), new LoginReply(Answers.Authentication.SUCCESS, shown));
        return session.run().findings().stream()
                .filter(finding -> finding.code().equals("text-encoding"))
                .map(Finding::culprit)
                .toList();
    }

    private static Case malformed(Session.Sender sender, String cause, UnaryOperator<Bytes> rewrite) {
        return new Case(sender, "malformed", cause, rewrite);
    }

    private static Case text(Session.Sender sender, String cause, String sizeName, UnaryOperator<Bytes> change) {
        return new Case(sender, "text-encoding", cause, sized(sizeName, (size, text) -> {
            Bytes changed = change.apply(text);
            return sizeOf(changed.size(), size).concat(changed);
        }));
    }

    private static UnaryOperator<Bytes> field(String names, String hex) {
        return field(names, any -> Bytes.fromHex(hex));
    }

    /** Changes the bytes of each field whose name matches. */
    private static UnaryOperator<Bytes> field(String names, UnaryOperator<Bytes> change) {
        return frame -> rewrite(frame, names, false, (field, none) -> change.apply(field));
    }

    /** Changes each size whose name matches, together with the bytes that it measures. */
    private static UnaryOperator<Bytes> sized(String names, BiFunction<Bytes, Bytes, Bytes> change) {
        return frame -> rewrite(frame, names, true, change);
    }

    private static Bytes rewrite(Bytes frame, String names, boolean isSize, BiFunction<Bytes, Bytes, Bytes> change) {
        Decoded decoded = decode(frame);
        List<Field> fields = Site.flatten(decoded.fields());
        Bytes changed = frame;
        for (int i = fields.size() - 1; i >= 0; i--) {
            if (fields.get(i).name().matches(names)) {
                ByteRange own = fields.get(i).range();
                int end = isSize ? fields.get(i + 1).range().end() : own.end();
                changed = changed.replacing(
                        new ByteRange(own.start(), end), change.apply(frame.slice(own), frame.slice(own.end(), end)));
            }
        }
        return decoded.channel().frame(changed.from(decoded.typeOffset()));
    }

    private static UnaryOperator<Bytes> only(MessageType type, UnaryOperator<Bytes> rewrite) {
        return frame -> decode(frame).type() == type ? rewrite.apply(frame) : frame;
    }

    private static UnaryOperator<Bytes> swap(int start, int middle, int end) {
        return frame -> frame.replacing(
                new ByteRange(start, end), frame.slice(middle, end).concat(frame.slice(start, middle)));
    }

    private static Bytes signatureFirst(Bytes frame) {
        return swap(10, frame.size() - 42, frame.size()).apply(frame);
    }

    private static Decoded decode(Bytes frame) {
        return Codec.decode(frame, Channel.of(frame), Revision.LATEST);
    }

    private static Bytes sizeOf(int size, Bytes likeThis) {
        return new FieldWriter().u16(size).toBytes().from(2 - likeThis.size());
    }

    private static Bytes encode(Bytes utf8, Charset charset) {
        return Bytes.wrap(utf8.text().getBytes(charset));
    }

    private static Bytes zeros(int count) {
        return Bytes.wrap(new byte[count]);
    }
}
