package dgmtap.rtype;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import dgmtap.simple.TrafficScript;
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

    private final TrafficScript traffic = new TrafficScript();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    private Bytes packet(String type, Object... values) {
        return PacketType.valueOf(type).with(order, values);
    }

    private Bytes object(String change, int time, int id) {
        return packet("OBJECT_" + change, time, id, -1, 2, 0, "a.png");
    }

    private TrafficScript.ScriptedConnection loggedIn(String name) {
        return traffic.connect().client(packet("AUTH", name)).server(packet("AUTH_ACK"));
    }

    private TrafficScript.ScriptedConnection joined(String name) {
        return loggedIn(name).client(packet("JOIN", "red")).server(packet("JOIN_ACK"));
    }

    private TrafficScript.ScriptedConnection informed() {
        return joined("al")
                .client(packet("READY"))
                .server(
                        packet("READY_REPLY", "al"),
                        packet("PLAYER_INFO", PORT + 1, 0, "bob"),
                        packet("PLAYER_INFO", PORT, 1, "al"));
    }

    private TrafficScript.ScriptedConnection offered() {
        return informed().server(packet("FILE_OFFER", 3, "a.png"));
    }

    private TrafficScript.ScriptedConnection started() {
        return offered()
                .client(packet("FILE_WANTED"))
                .server(packet("FILE_DATA", "abc"), packet("FILE_END"), packet("FILES_END"))
                .client(packet("START"))
                .server(packet("START_ACK"));
    }

    private void fifthPlayerJoins(boolean allSendAgain) {
        List<TrafficScript.ScriptedConnection> four =
                Stream.of("a", "b", "c", "d").map(this::joined).toList();
        joined("e");
        four.subList(allSendAgain ? 0 : 1, 4).forEach(connection -> connection.client(packet("READY")));
    }

    /** A script that gives exactly this finding when its flag is true, and no finding when it is false. */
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
                        (t, bad) -> t.loggedIn("al").client(t.packet("JOIN", "x".repeat(bad ? 255 : 254)))),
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
                        (t, bad) -> t.traffic
                                .connect()
                                .client(t.packet("AUTH", "9lives"))
                                .server(t.packet(bad ? "AUTH_ACK" : "AUTH_ERROR", "no"))),
                new Case("login-grammar: ", (t, bad) -> t.loggedIn(bad ? "twelve_chars" : "eleven_char\0")),
                new Case(
                        "out-of-state: JOIN_ACK .* logged in",
                        (t, bad) -> t.traffic
                                .connect()
                                .client(t.packet("AUTH", "9"))
                                .server(t.packet("AUTH_ERROR", "no"))
                                .client(t.packet("JOIN", "red"))
                                .server(t.packet(bad ? "JOIN_ACK" : "ERROR", "no"))),
                new Case(
                        "no-reply: server did not answer ROOMS",
                        (t, bad) ->
                                t.loggedIn("al").client(t.packet("ROOMS")).close(bad ? Side.ACCEPTOR : Side.INITIATOR)),
                new Case(
                        "room-limit: .*11 rooms",
                        (t, bad) -> t.loggedIn("al")
                                .client(t.packet("ROOMS"))
                                .server(t.packet("ROOMS_REPLY", "r\0".repeat(bad ? 11 : 10)))),
                new Case(
                        "room-limit: .*5 logins",
                        (t, bad) -> t.loggedIn("al")
                                .client(t.packet("PLAYERS", "red"))
                                .server(t.packet("PLAYERS_REPLY", Collections.nCopies(bad ? 5 : 4, "p")))),
                new Case("room-limit: .*fifth player", RtypeTest::fifthPlayerJoins),
                new Case(
                        "room-limit: .*eleventh room",
                        (t, bad) -> IntStream.range(0, bad ? 11 : 10)
                                .mapToObj(i -> t.loggedIn("p" + i)
                                        .client(t.packet("JOIN", "r" + i))
                                        .server(t.packet("JOIN_ACK")))
                                .toList()
                                .forEach(connection -> connection.client(t.packet("READY")))));
    }

    static Stream<Case> start() {
        return Stream.of(
                new Case(
                        "out-of-range: .*player_id 4",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("READY"))
                                .server(t.packet("PLAYER_INFO", PORT, bad ? 4 : 3, "al"))),
                new Case(
                        "out-of-state: PLAYER_INFO .* ready",
                        (t, bad) -> t.joined("al")
                                .client(t.packet(bad ? "ROOMS" : "READY"))
                                .server(t.packet("PLAYER_INFO", PORT, 0, "al"))),
                new Case(
                        "out-of-state: FILE_OFFER .* PLAYER_INFO",
                        (t, bad) -> (bad ? t.joined("al") : t.informed()).server(t.packet("FILE_OFFER", 3, "a"))),
                new Case(
                        "out-of-state: FILE_DATA .* asked",
                        (t, bad) -> t.offered()
                                .client(t.packet(bad ? "FILE_PRESENT" : "FILE_WANTED"))
                                .server(t.packet("FILE_DATA", "ab"), t.packet("FILE_DATA", "c"), t.packet("FILE_END"))),
                new Case(
                        "out-of-state: START .* FILES_END",
                        (t, bad) -> (bad ? t.offered() : t.informed()).client(t.packet("START"))),
                new Case(
                        "out-of-state: START_ACK .* START",
                        (t, bad) -> t.informed()
                                .client(t.packet(bad ? "ROOMS" : "START"))
                                .server(t.packet("START_ACK"))),
                new Case(
                        "out-of-state: OBJECT_CREATION .* START",
                        (t, bad) -> t.informed()
                                .client(t.packet(bad ? "ROOMS" : "START"))
                                .udp(Side.ACCEPTOR, PORT, t.object("CREATION", 1, 1))
                                .client(t.packet("START"))),
                new Case(
                        "file-size: .*after 2 bytes, but its offer announced 3",
                        (t, bad) -> t.offered()
                                .client(t.packet("FILE_WANTED"))
                                .server(t.packet("FILE_DATA", bad ? "ab" : "abc"), t.packet("FILE_END"))));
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
                                .udp(Side.INITIATOR, PORT, t.packet("MOVE", bad ? 5 : -1, 1, 0))
                                .udp(Side.INITIATOR, PORT, t.packet("MOVE", 4, 1, 0))),
                new Case(
                        "time-stamp-order: ",
                        (t, bad) -> t.started()
                                .udp(Side.ACCEPTOR, PORT, t.object("CREATION", 5, 8))
                                .server(t.packet(bad ? "ALIVE" : "LEVEL_OVER", ""))
                                .udp(Side.ACCEPTOR, PORT, t.object("CREATION", 0, 9))),
                new Case(
                        "wrong-transport: SCORING .* UDP",
                        (t, bad) -> t.started().server(t.packet(bad ? "SCORING" : "GAME_OVER", 1, 100))));
    }

    static Stream<Case> tableForms() {
        return Stream.of(
                new Case(
                        "table-form: DISCONNECT",
                        (t, bad) -> t.loggedIn("al").client(Bytes.fromHex(bad ? "0009" : "0001"))),
                new Case(
                        "table-form: FILE_ANSWER",
                        (t, bad) -> t.offered()
                                .client(t.packet(bad ? "FILE_ANSWER" : "FILE_WANTED"))
                                .server(t.packet("FILE_DATA", "abc"), t.packet("FILE_END"))),
                new Case(
                        "table-form: FILE_END .* FILES_END",
                        (t, bad) -> t.offered()
                                .client(t.packet("FILE_PRESENT"))
                                .server(t.packet(bad ? "FILE_END" : "FILES_END"))
                                .client(t.packet("START"))),
                new Case(
                        "table-form: LEAVE_GAME",
                        (t, bad) -> t.started().client(t.packet(bad ? "MOVE" : "LEAVE_GAME", 1, 1, 0))),
                new Case(
                        "table-form: BULLET_CREATION",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        PORT,
                                        t.packet("BULLET_CREATION", 1, 1, 1, 0, 0, 0, "")
                                                .replacing(new ByteRange(1, 2), Bytes.fromHex(bad ? "92" : "82")))),
                new Case("byte-order: PLAYER_INFO", (t, bad) -> {
                    t.order = ByteOrder.LITTLE_ENDIAN;
                    t.traffic.protocols = List.of(new RtypeProtocol(bad ? ByteOrder.BIG_ENDIAN : t.order));
                    t.started();
                }));
    }

    @ParameterizedTest
    @MethodSource({"layouts", "lobby", "start", "game", "tableForms"})
    void aFaultGivesOneFindingAndItsNearMissNone(Case fault) {
        RtypeTest nearMiss = new RtypeTest();
        fault.script.accept(this, true);
        fault.script.accept(nearMiss, false);

        assertThat(traffic.run().said()).singleElement().asString().matches(fault.finding + ".*");
        assertThat(nearMiss.traffic.run().said()).isEmpty();
        assertThat(nearMiss.traffic.run().messages()).isNotEmpty();
    }

    @Test
    void udpBelongsToTheSessionThatNamedItsPortAndOtherUdpToNone() {
        loggedIn("bob");
        started()
                .udp(Side.ACCEPTOR, PORT, object("CREATION", 1, 1).concat(packet("SCORING", 1, 5)))
                .udp(Side.ACCEPTOR, PORT + 1, object("CREATION", 1, 1));

        assertThat(traffic.run().messages())
                .filteredOn(message -> message.frame().isDatagram())
                .extracting(
                        Message::type,
                        Message::recipient,
                        message -> message.frame().connection().number())
                .containsExactly(tuple("OBJECT_CREATION", "al", 1L), tuple("SCORING", "al", 1L));
    }

    @Test
    void aFlowThatFitsTwoSessionsIsAssignedToNeither() {
        List<TrafficScript.ScriptedConnection> connections = Stream.of("al", "bob")
                .map(name -> traffic.connectFrom("10.0.0.9")
                        .client(packet("AUTH", name))
                        .server(packet("AUTH_ACK"))
                        .client(packet("READY"))
                        .server(packet("PLAYER_INFO", 5000, 0, name)))
                .toList();
        connections.get(0).udp(Side.INITIATOR, PORT, packet("MOVE", 1, 0, 0));

        assertThat(traffic.run().messages())
                .last()
                .extracting(Message::type, Message::sender)
                .containsExactly("MOVE", "10.0.0.9:" + PORT);
    }

    @Test
    void missingPacketsAccuseNobody() {
        started()
                .udp(Side.ACCEPTOR, PORT, object("CREATION", 1, 1))
                .udp(Side.INITIATOR, PORT, packet("MOVE", 2, 1, 0))
                .pause(20)
                .udp(Side.ACCEPTOR, PORT, object("DESTRUCTION", 3, 1))
                .server(packet("GAME_OVER"))
                .client(packet("DISCONNECT"))
                .close(Side.ACCEPTOR);

        traffic.assertNoAccusationUnderLoss(new RtypeProtocol(order));
    }

    @Test
    void nobodyIsBlamedForAnUndecodableFrameAfterAGap() {
        loggedIn("al").client(packet("READY"), packet("READY"), Bytes.fromHex("004f"));
        traffic.packets.remove(7);

        assertThat(traffic.run().codes()).containsExactly("capture-gap", "frame-guessed");
    }

    @Test
    void whatTheSpecificationLeavesOpenIsAccepted() {
        traffic.connect()
                .client(packet("AUTH", ""))
                .server(packet("AUTH_ERROR", "no"))
                .client(Bytes.fromHex("0201616c"));
        loggedIn("bob\0\0\0\0").client(packet("READY")).server(packet("READY_REPLY", "You are not in a room."));
        started()
                .client(packet("LEAVE_GAME", 1, 1, 0))
                .server(packet("GAME_OVER"))
                .client(packet("JOIN", "blue"))
                .server(packet("JOIN_ACK"))
                .udp(Side.ACCEPTOR, PORT, object("CREATION", 2, 1))
                .server(object("DESTRUCTION", 3, 1))
                .client(packet("READY"))
                .server(packet("PLAYER_INFO", PORT, 0, "al"))
                .client(packet("START"));

        assertThat(traffic.run().said()).isEmpty();
        assertThat(traffic.run().summary().types()).containsEntry("AUTH", 3L).containsKeys("DISCONNECT", "READY_ERROR");
    }

    @Test
    void udpOnTheSwappedPortIsDecodedAndNoted() {
        started().udp(Side.ACCEPTOR, Character.reverseBytes((char) PORT), object("CREATION", 1, 1));

        assertThat(traffic.run().said()).singleElement().asString().startsWith("byte-order: OBJECT_CREATION");
    }
}
