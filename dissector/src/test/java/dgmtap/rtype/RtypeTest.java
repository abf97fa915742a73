package dgmtap.rtype;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import dgmtap.simple.Talk;
import dgmtap.stream.Side;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RtypeTest {
    private static final int PORT = 6000;

    private final Talk talk = new Talk();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    private Bytes of(String type, Object... values) {
        return PacketType.valueOf(type).with(order, values);
    }

    private Bytes object(String change, int time, int id) {
        return of("OBJECT_" + change, time, id, -1, 2, 0, "a.png");
    }

    private Talk.Line loggedIn(String name) {
        return talk.connect().client(of("AUTH", name)).server(of("AUTH_ACK"));
    }

    private Talk.Line joined(String name) {
        return loggedIn(name).client(of("JOIN", "red")).server(of("JOIN_ACK"));
    }

    private Talk.Line informed() {
        return joined("al")
                .client(of("READY"))
                .server(
                        of("READY_REPLY", "al"),
                        of("PLAYER_INFO", PORT + 1, 0, "bob"),
                        of("PLAYER_INFO", PORT, 1, "al"));
    }

    private Talk.Line offered() {
        return informed().server(of("FILE_OFFER", 3, "a.png"));
    }

    private Talk.Line started() {
        return offered()
                .client(of("FILE_WANTED"))
                .server(of("FILE_DATA", "abc"), of("FILE_END"), of("FILES_END"))
                .client(of("START"))
                .server(of("START_ACK"));
    }

    private void crowd(boolean allAreHeardAgain) {
        List<Talk.Line> four = Stream.of("a", "b", "c", "d").map(this::joined).toList();
        joined("e");
        four.subList(allAreHeardAgain ? 0 : 1, 4).forEach(line -> line.client(of("READY")));
    }

    /** The script is played wrongly, which gives the one finding; and as a near miss, which gives none. */
    private record Case(String finding, BiConsumer<RtypeTest, Boolean> script) {}

    static Stream<Case> layouts() {

        return Stream.of(
                new Case(
                        "malformed: .*event \\(1 byte\\)",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        PORT,
                                        Bytes.fromHex(bad ? "08900000000000000001" : "0990000000000000000100"))),
                new Case(
                        "malformed: .*leave the header out",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        PORT,
                                        Bytes.fromHex((bad ? "0b" : "09") + "90000000000000000100"))),
                new Case(
                        "malformed: .*past the limit of 254",
                        (t, bad) -> t.loggedIn("al").client(t.of("JOIN", "x".repeat(bad ? 255 : 254)))),
                new Case(
                        "trailing-bytes: READY",
                        (t, bad) -> t.joined("al").client(Bytes.fromHex(bad ? "014400" : "0044"))),
                new Case(
                        "unknown-type: .*sub_type 15",
                        (t, bad) -> t.loggedIn("al").server(Bytes.fromHex(bad ? "004f" : "007f"))));
    }

    static Stream<Case> lobby() {
        return Stream.of(
                new Case(
                        "login-grammar: .*\"9lives\"",
                        (t, bad) -> t.talk.connect()
                                .client(t.of("AUTH", "9lives"))
                                .server(t.of(bad ? "AUTH_ACK" : "AUTH_ERROR", "no"))),
                new Case("login-grammar: ", (t, bad) -> t.loggedIn(bad ? "twelve_chars" : "eleven_char\0")),
                new Case(
                        "out-of-state: JOIN_ACK .* logged in",
                        (t, bad) -> t.talk.connect()
                                .client(t.of("AUTH", "9"))
                                .server(t.of("AUTH_ERROR", "no"))
                                .client(t.of("JOIN", "red"))
                                .server(t.of(bad ? "JOIN_ACK" : "ERROR", "no"))),
                new Case(
                        "no-reply: server did not answer ROOMS",
                        (t, bad) -> t.loggedIn("al").client(t.of("ROOMS")).close(bad ? Side.ACCEPTOR : Side.INITIATOR)),
                new Case(
                        "room-limit: .*11 rooms",
                        (t, bad) -> t.loggedIn("al")
                                .client(t.of("ROOMS"))
                                .server(t.of("ROOMS_REPLY", "r\0".repeat(bad ? 11 : 10)))),
                new Case(
                        "room-limit: .*5 logins",
                        (t, bad) -> t.loggedIn("al")
                                .client(t.of("PLAYERS", "red"))
                                .server(t.of("PLAYERS_REPLY", Collections.nCopies(bad ? 5 : 4, "p")))),
                new Case("room-limit: .*fifth player", RtypeTest::crowd),
                new Case(
                        "room-limit: .*eleventh room",
                        (t, bad) -> IntStream.range(0, bad ? 11 : 10)
                                .mapToObj(i -> t.loggedIn("p" + i)
                                        .client(t.of("JOIN", "r" + i))
                                        .server(t.of("JOIN_ACK")))
                                .toList()
                                .forEach(line -> line.client(t.of("READY")))));
    }

    static Stream<Case> start() {
        return Stream.of(
                new Case(
                        "out-of-range: .*player_id 4",
                        (t, bad) -> t.joined("al")
                                .client(t.of("READY"))
                                .server(t.of("PLAYER_INFO", PORT, bad ? 4 : 3, "al"))),
                new Case(
                        "out-of-state: PLAYER_INFO .* ready",
                        (t, bad) -> t.joined("al")
                                .client(t.of(bad ? "ROOMS" : "READY"))
                                .server(t.of("PLAYER_INFO", PORT, 0, "al"))),
                new Case(
                        "out-of-state: FILE_OFFER .* PLAYER_INFO",
                        (t, bad) -> (bad ? t.joined("al") : t.informed()).server(t.of("FILE_OFFER", 3, "a"))),
                new Case(
                        "out-of-state: FILE_DATA .* asked",
                        (t, bad) -> t.offered()
                                .client(t.of(bad ? "FILE_PRESENT" : "FILE_WANTED"))
                                .server(t.of("FILE_DATA", "ab"), t.of("FILE_DATA", "c"), t.of("FILE_END"))),
                new Case(
                        "out-of-state: START .* FILES_END",
                        (t, bad) -> (bad ? t.offered() : t.informed()).client(t.of("START"))),
                new Case(
                        "out-of-state: START_ACK .* START",
                        (t, bad) -> t.informed()
                                .client(t.of(bad ? "ROOMS" : "START"))
                                .server(t.of("START_ACK"))),
                new Case(
                        "out-of-state: OBJECT_CREATION .* START",
                        (t, bad) -> t.informed()
                                .client(t.of(bad ? "ROOMS" : "START"))
                                .udp(Side.ACCEPTOR, PORT, t.object("CREATION", 1, 1))
                                .client(t.of("START"))),
                new Case(
                        "file-size: .*after 2 bytes, but its offer announced 3",
                        (t, bad) -> t.offered()
                                .client(t.of("FILE_WANTED"))
                                .server(t.of("FILE_DATA", bad ? "ab" : "abc"), t.of("FILE_END"))));
    }

    static Stream<Case> game() {
        return Stream.of(
                new Case(
                        "unknown-object: .*object 9",
                        (t, bad) -> t.started()
                                .udp(Side.ACCEPTOR, PORT, t.object("CREATION", 1, 8))
                                .udp(Side.ACCEPTOR, PORT, t.object("MODIFICATION", 2, bad ? 9 : 8))),
                new Case(
                        "time-stamp-order: .*4, after one with 5",
                        (t, bad) -> t.started()
                                .udp(Side.INITIATOR, PORT, t.of("MOVE", bad ? 5 : -1, 1, 0))
                                .udp(Side.INITIATOR, PORT, t.of("MOVE", 4, 1, 0))),
                new Case(
                        "time-stamp-order: ",
                        (t, bad) -> t.started()
                                .udp(Side.ACCEPTOR, PORT, t.object("CREATION", 5, 8))
                                .server(t.of(bad ? "ALIVE" : "LEVEL_OVER", ""))
                                .udp(Side.ACCEPTOR, PORT, t.object("CREATION", 0, 9))),
                new Case(
                        "wrong-transport: SCORING .* UDP",
                        (t, bad) -> t.started().server(t.of(bad ? "SCORING" : "GAME_OVER", 1, 100))));
    }

    static Stream<Case> tableForms() {
        return Stream.of(
                new Case(
                        "table-form: DISCONNECT",
                        (t, bad) -> t.loggedIn("al").client(Bytes.fromHex(bad ? "0009" : "0001"))),
                new Case(
                        "table-form: FILE_ANSWER",
                        (t, bad) -> t.offered()
                                .client(t.of(bad ? "FILE_ANSWER" : "FILE_WANTED"))
                                .server(t.of("FILE_DATA", "abc"), t.of("FILE_END"))),
                new Case(
                        "table-form: FILE_END .* FILES_END",
                        (t, bad) -> t.offered()
                                .client(t.of("FILE_PRESENT"))
                                .server(t.of(bad ? "FILE_END" : "FILES_END"))
                                .client(t.of("START"))),
                new Case(
                        "table-form: LEAVE_GAME",
                        (t, bad) -> t.started().client(t.of(bad ? "MOVE" : "LEAVE_GAME", 1, 1, 0))),
                new Case(
                        "table-form: BULLET_CREATION",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        PORT,
                                        t.of("BULLET_CREATION", 1, 1, 1, 0, 0, 0, "")
                                                .replacing(new ByteRange(1, 2), Bytes.fromHex(bad ? "92" : "82")))),
                new Case("byte-order: PLAYER_INFO", (t, bad) -> {
                    t.order = ByteOrder.LITTLE_ENDIAN;
                    t.talk.protocols = List.of(new RtypeProtocol(bad ? ByteOrder.BIG_ENDIAN : t.order));
                    t.started();
                }));
    }

    @ParameterizedTest
    @MethodSource({"layouts", "lobby", "start", "game", "tableForms"})
    void aFaultGivesOneFindingAndItsNearMissNone(Case fault) {
        RtypeTest nearMiss = new RtypeTest();
        fault.script.accept(this, true);
        fault.script.accept(nearMiss, false);

        assertThat(talk.run().said()).singleElement().asString().matches(fault.finding + ".*");
        assertThat(nearMiss.talk.run().said()).isEmpty();
        assertThat(nearMiss.talk.run().messages()).isNotEmpty();
    }

    @Test
    void udpBelongsToTheSessionThatNamedItsPortAndOtherUdpToNone() {
        loggedIn("bob");
        started()
                .udp(Side.ACCEPTOR, PORT, object("CREATION", 1, 1).concat(of("SCORING", 1, 5)))
                .udp(Side.ACCEPTOR, PORT + 1, object("CREATION", 1, 1));

        assertThat(talk.run().messages())
                .filteredOn(message -> message.frame().isDatagram())
                .extracting(
                        Message::type,
                        Message::recipient,
                        message -> message.frame().connection().number())
                .containsExactly(tuple("OBJECT_CREATION", "al", 1L), tuple("SCORING", "al", 1L));
    }

    @Test
    void aFlowThatFitsTwoSessionsIsPutDownToNeither() {
        List<Talk.Line> lines = Stream.of("al", "bob")
                .map(name -> talk.connectFrom("10.0.0.9")
                        .client(of("AUTH", name))
                        .server(of("AUTH_ACK"))
                        .client(of("READY"))
                        .server(of("PLAYER_INFO", 5000, 0, name)))
                .toList();
        lines.get(0).udp(Side.INITIATOR, PORT, of("MOVE", 1, 0, 0));

        assertThat(talk.run().messages())
                .last()
                .extracting(Message::type, Message::sender)
                .containsExactly("MOVE", "10.0.0.9:" + PORT);
    }

    @Test
    void missingPacketsAccuseNobody() {
        started()
                .udp(Side.ACCEPTOR, PORT, object("CREATION", 1, 1))
                .udp(Side.INITIATOR, PORT, of("MOVE", 2, 1, 0))
                .pause(20)
                .udp(Side.ACCEPTOR, PORT, object("DESTRUCTION", 3, 1))
                .server(of("GAME_OVER"))
                .client(of("DISCONNECT"))
                .close(Side.ACCEPTOR);

        talk.assertFair(new RtypeProtocol(order));
    }

    @Test
    void whatDoesNotDecodeAfterAGapIsHeldAgainstNobody() {
        loggedIn("al").client(of("READY"), of("READY"), Bytes.fromHex("004f"));
        talk.packets.remove(7);

        assertThat(talk.run().codes()).containsExactly("capture-gap", "frame-guessed");
    }

    @Test
    void whatTheSpecificationLeavesOpenIsLawful() {
        talk.connect().client(of("AUTH", "")).server(of("AUTH_ERROR", "no")).client(Bytes.fromHex("0201616c"));
        loggedIn("bob\0\0\0\0").client(of("READY")).server(of("READY_REPLY", "You are not in a room."));
        started()
                .client(of("LEAVE_GAME", 1, 1, 0))
                .server(of("GAME_OVER"))
                .client(of("JOIN", "blue"))
                .server(of("JOIN_ACK"))
                .udp(Side.ACCEPTOR, PORT, object("CREATION", 2, 1))
                .server(object("DESTRUCTION", 3, 1))
                .client(of("READY"))
                .server(of("PLAYER_INFO", PORT, 0, "al"))
                .client(of("START"));

        assertThat(talk.run().said()).isEmpty();
        assertThat(talk.run().summary().types()).containsEntry("AUTH", 3L).containsKeys("DISCONNECT", "READY_ERROR");
    }

    @Test
    void udpOnTheSwappedPortIsDecodedAndNoted() {
        started().udp(Side.ACCEPTOR, Character.reverseBytes((char) PORT), object("CREATION", 1, 1));

        assertThat(talk.run().said()).singleElement().asString().startsWith("byte-order: OBJECT_CREATION");
    }
}
