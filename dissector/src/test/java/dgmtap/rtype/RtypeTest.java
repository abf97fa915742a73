package dgmtap.rtype;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import dgmtap.simple.FaultCase;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RtypeTest {
    private final TrafficScript traffic = new TrafficScript();
    private final RtypeScript script = new RtypeScript(traffic);

    static Stream<FaultCase<RtypeScript>> layouts() {

        return Stream.of(
                new FaultCase<>(
                        "malformed: .*event \\(1 byte\\)",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        RtypeScript.PORT,
                                        Bytes.fromHex(bad ? "08900000000000000001" : "0990000000000000000100"))),
                new FaultCase<>(
                        "malformed: .*leave the header out",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        RtypeScript.PORT,
                                        Bytes.fromHex((bad ? "0b" : "09") + "90000000000000000100"))),
                new FaultCase<>(
                        "malformed: .*past the limit of 254",
                        (t, bad) -> t.loggedIn("al").client(t.packet("JOIN", "x".repeat(bad ? 255 : 254)))),
                new FaultCase<>(
                        "trailing-bytes: READY",
                        (t, bad) -> t.joined("al").client(Bytes.fromHex(bad ? "014400" : "0044"))),
                new FaultCase<>(
                        "unknown-type: .*packet_type 3",
                        (t, bad) -> t.loggedIn("al").server(Bytes.fromHex(bad ? "00ff" : "007f"))));
    }

    static Stream<FaultCase<RtypeScript>> lobby() {
        return Stream.of(
                new FaultCase<>(
                        "login-grammar: .*\"9lives\"",
                        (t, bad) -> t.traffic
                                .connect()
                                .client(t.packet("AUTH", "9lives"))
                                .server(t.packet(bad ? "AUTH_ACK" : "AUTH_ERROR", "no"))),
                new FaultCase<>("login-grammar: ", (t, bad) -> t.loggedIn(bad ? "twelve_chars" : "eleven_char\0")),
                new FaultCase<>(
                        "out-of-state: JOIN_ACK .* logged in",
                        (t, bad) -> t.traffic
                                .connect()
                                .client(t.packet("AUTH", "9"))
                                .server(t.packet("AUTH_ERROR", "no"))
                                .client(t.packet("JOIN", "red"))
                                .server(t.packet(bad ? "JOIN_ACK" : "ERROR", "no"))),
                new FaultCase<>(
                        "no-reply: server did not answer ROOMS",
                        (t, bad) ->
                                t.loggedIn("al").client(t.packet("ROOMS")).close(bad ? Side.ACCEPTOR : Side.INITIATOR)),
                new FaultCase<>(
                        "room-limit: .*11 rooms",
                        (t, bad) -> t.loggedIn("al")
                                .client(t.packet("ROOMS"))
                                .server(t.packet("ROOMS_REPLY", "r\0".repeat(bad ? 11 : 10)))),
                new FaultCase<>(
                        "room-limit: .*5 logins",
                        (t, bad) -> t.loggedIn("al")
                                .client(t.packet("PLAYERS", "red"))
                                .server(t.packet(
                                        "PLAYERS_REPLY",
                                        List.of("a", "b", "c", "d", "e").subList(0, bad ? 5 : 4)))),
                new FaultCase<>(
                        "room-limit: .*eleventh room",
                        (t, bad) -> IntStream.range(0, bad ? 11 : 10)
                                .mapToObj(i -> t.loggedIn("p" + i)
                                        .client(t.packet("JOIN", "r" + i))
                                        .server(t.packet("JOIN_ACK")))
                                .toList()
                                .forEach(connection -> connection.pause(11).client(t.packet("ALIVE", "")))));
    }

    static Stream<FaultCase<RtypeScript>> start() {
        return Stream.of(
                new FaultCase<>(
                        "out-of-range: .*player_id 4",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("READY"))
                                .server(t.packet("PLAYER_INFO", RtypeScript.PORT, bad ? 4 : 3, "al"))),
                new FaultCase<>(
                        "out-of-state: PLAYER_INFO .* ready",
                        (t, bad) -> t.joined("al")
                                .client(t.packet(bad ? "ROOMS" : "READY"))
                                .server(t.packet("PLAYER_INFO", RtypeScript.PORT, 0, "al"))),
                new FaultCase<>(
                        "out-of-state: FILE_OFFER .* PLAYER_INFO",
                        (t, bad) -> (bad ? t.joined("al") : t.informed()).server(t.packet("FILE_OFFER", 3, "a"))),
                new FaultCase<>(
                        "out-of-state: FILE_DATA .* asked",
                        (t, bad) -> t.offered()
                                .client(t.packet(bad ? "FILE_PRESENT" : "FILE_WANTED"))
                                .server(t.packet("FILE_DATA", "ab"), t.packet("FILE_DATA", "c"), t.packet("FILE_END"))),
                new FaultCase<>(
                        "out-of-state: START .* FILES_END",
                        (t, bad) -> (bad ? t.offered() : t.informed()).client(t.packet("START"))),
                new FaultCase<>(
                        "out-of-state: START_ACK .* START",
                        (t, bad) -> t.informed()
                                .client(t.packet(bad ? "ROOMS" : "START"))
                                .server(t.packet("START_ACK"))),
                new FaultCase<>(
                        "out-of-state: OBJECT_CREATION .* START",
                        (t, bad) -> t.informed()
                                .client(t.packet(bad ? "ROOMS" : "START"))
                                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 1, 1))
                                .client(t.packet("START"))),
                new FaultCase<>(
                        "file-size: .*after 2 bytes, but its offer announced 3",
                        (t, bad) -> t.offered()
                                .client(t.packet("FILE_WANTED"))
                                .server(t.packet("FILE_DATA", bad ? "ab" : "abc"), t.packet("FILE_END"))));
    }

    static Stream<FaultCase<RtypeScript>> game() {
        return Stream.of(
                new FaultCase<>(
                        "unknown-object: .*object 9",
                        (t, bad) -> t.started()
                                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 1, 8))
                                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("MODIFICATION", 2, bad ? 9 : 8))),
                new FaultCase<>(
                        "time-stamp-order: .*4, after one with 5",
                        (t, bad) -> t.started()
                                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", bad ? 5 : -1, 1, 0))
                                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 4, 1, 0))),
                new FaultCase<>(
                        "time-stamp-order: ",
                        (t, bad) -> t.started()
                                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 5, 8))
                                .server(t.packet(bad ? "ALIVE" : "LEVEL_OVER", ""))
                                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 0, 9))),
                new FaultCase<>(
                        "wrong-transport: SCORING .* UDP",
                        (t, bad) -> t.started().server(t.packet(bad ? "SCORING" : "GAME_OVER", 1, 100))));
    }

    static Stream<FaultCase<RtypeScript>> tableForms() {
        return Stream.of(
                new FaultCase<>(
                        "table-form: DISCONNECT",
                        (t, bad) -> t.loggedIn("al").client(Bytes.fromHex(bad ? "0009" : "0001"))),
                new FaultCase<>(
                        "table-form: FILE_ANSWER",
                        (t, bad) -> t.offered()
                                .client(t.packet(bad ? "FILE_ANSWER" : "FILE_WANTED"))
                                .server(t.packet("FILE_DATA", "abc"), t.packet("FILE_END"))),
                new FaultCase<>(
                        "table-form: FILE_END .* FILES_END",
                        (t, bad) -> t.offered()
                                .client(t.packet("FILE_PRESENT"))
                                .server(t.packet(bad ? "FILE_END" : "FILES_END"))
                                .client(t.packet("START"))),
                new FaultCase<>(
                        "table-form: LEAVE_GAME",
                        (t, bad) -> t.started().client(t.packet(bad ? "MOVE" : "LEAVE_GAME", 1, 1, 0))),
                new FaultCase<>(
                        "table-form: BULLET_CREATION",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        RtypeScript.PORT,
                                        t.packet("BULLET_CREATION", 1, 1, 1, 0, 0, 0, "")
                                                .replacing(new ByteRange(1, 2), Bytes.fromHex(bad ? "92" : "82")))),
                new FaultCase<>("byte-order: PLAYER_INFO", (t, bad) -> {
                    t.order = ByteOrder.LITTLE_ENDIAN;
                    t.traffic.protocols = List.of(new RtypeProtocol(bad ? ByteOrder.BIG_ENDIAN : t.order));
                    t.started();
                }));
    }

    @ParameterizedTest
    @MethodSource({"layouts", "lobby", "start", "game", "tableForms"})
    void aFaultGivesOneFindingAndItsNearMissNone(FaultCase<RtypeScript> fault) {
        fault.verify(RtypeScript::new);
    }

    @Test
    void udpBelongsToTheSessionThatNamedItsPortAndOtherUdpToNone() {
        script.loggedIn("bob");
        script.started()
                .udp(
                        Side.ACCEPTOR,
                        RtypeScript.PORT,
                        script.object("CREATION", 1, 1).concat(script.packet("SCORING", 1, 5)))
                .udp(Side.ACCEPTOR, RtypeScript.PORT + 1, script.object("CREATION", 1, 1));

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
                        .client(script.packet("AUTH", name))
                        .server(script.packet("AUTH_ACK"))
                        .client(script.packet("READY"))
                        .server(script.packet("PLAYER_INFO", 5000, 0, name)))
                .toList();
        connections.get(0).udp(Side.INITIATOR, RtypeScript.PORT, script.packet("MOVE", 1, 0, 0));

        assertThat(traffic.run().messages())
                .last()
                .extracting(Message::type, Message::sender)
                .containsExactly("MOVE", "10.0.0.9:" + RtypeScript.PORT);
    }

    @Test
    void nobodyIsBlamedForAnUndecodableFrameAfterAGap() {
        script.loggedIn("al").client(script.packet("READY"), script.packet("READY"), Bytes.fromHex("00ff"));
        traffic.packets.remove(7);

        assertThat(traffic.run().codes()).containsExactly("capture-gap", "frame-guessed");
    }

    @Test
    void whatTheSpecificationLeavesOpenIsAccepted() {
        traffic.connect()
                .client(script.packet("AUTH", ""))
                .server(script.packet("AUTH_ERROR", "no"))
                .client(Bytes.fromHex("0201616c"));
        script.loggedIn("bob\0\0\0\0")
                .client(script.packet("READY"))
                .server(script.packet("READY_REPLY", "You are not in a room."));
        script.started()
                .client(script.packet("LEAVE_GAME", 1, 1, 0))
                .server(script.packet("GAME_OVER"))
                .client(script.packet("JOIN", "blue"))
                .server(script.packet("JOIN_ACK"))
                .udp(Side.ACCEPTOR, RtypeScript.PORT, script.object("CREATION", 2, 1))
                .server(script.object("DESTRUCTION", 3, 1))
                .client(script.packet("READY"))
                .server(script.packet("PLAYER_INFO", RtypeScript.PORT, 0, "al"))
                .client(script.packet("START"));

        assertThat(traffic.run().findingTexts()).isEmpty();
        assertThat(traffic.run().summary().types()).containsEntry("AUTH", 3L).containsKeys("DISCONNECT", "READY_ERROR");
    }

    @Test
    void udpOnTheSwappedPortIsDecodedAndNoted() {
        script.started()
                .udp(Side.ACCEPTOR, Character.reverseBytes((char) RtypeScript.PORT), script.object("CREATION", 1, 1));

        assertThat(traffic.run().findingTexts()).singleElement().asString().startsWith("byte-order: OBJECT_CREATION");
    }
}
