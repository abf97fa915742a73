package dgmtap.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.simple.FaultCase;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules about the truth of the server's replies, about other connections, and about IDs. */
class RtypeRulesTest {
    static Stream<FaultCase<RtypeScript>> replies() {
        return Stream.of(
                new FaultCase<>(
                        "out-of-state: JOIN_ACK from server .* without a request",
                        (t, bad) -> t.loggedIn("al")
                                .client(bad ? t.packet("ALIVE", "") : t.packet("JOIN", "red"))
                                .server(t.packet("JOIN_ACK"))),
                new FaultCase<>(
                        "out-of-state: JOIN_ACK from server .* logged in",
                        (t, bad) -> t.traffic
                                .connect()
                                .client(t.packet("JOIN", "red"))
                                .server(bad ? t.packet("JOIN_ACK") : t.packet("JOIN_ERROR", "no"))),
                new FaultCase<>(
                        "out-of-state: ALIVE from al .* DISCONNECT",
                        (t, bad) -> t.loggedIn("al")
                                .client(bad ? t.packet("DISCONNECT") : t.packet("ALIVE", ""), t.packet("ALIVE", ""))),
                new FaultCase<>(
                        "room-state: LEAVE_ACK from server .* in no room",
                        (t, bad) -> (bad ? t.loggedIn("al") : t.joined("al"))
                                .client(t.packet("LEAVE", "red"))
                                .server(t.packet("LEAVE_ACK"))),
                new FaultCase<>(
                        "room-state: READY_REPLY from server .* in no room",
                        (t, bad) -> (bad ? t.loggedIn("al") : t.joined("al"))
                                .client(t.packet("READY"))
                                .server(t.packet("READY_REPLY", "al"))),
                new FaultCase<>(
                        "room-state: LEAVE_ACK from server .* everyone",
                        (t, bad) -> t.informed()
                                .client(t.packet("LEAVE", "red"))
                                .server(
                                        bad
                                                ? t.packet("LEAVE_ACK")
                                                : t.packet("LEAVE_ERROR", "You're not currently in a room."))),
                new FaultCase<>(
                        "room-state: READY_REPLY from server .* readiness",
                        (t, bad) -> t.informed()
                                .client(t.packet("READY"))
                                .server(t.packet("READY_REPLY", bad ? "al" : "Too late to be un-ready."))));
    }

    static Stream<FaultCase<RtypeScript>> reports() {
        return Stream.of(
                new FaultCase<>(
                        "room-report: PLAYERS_REPLY from server leaves out the client",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("PLAYERS", bad ? "red" : "blue"))
                                .server(t.packet("PLAYERS_REPLY", "bob"))),
                new FaultCase<>(
                        "room-report: PLAYERS_REPLY from server .* where it is not",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("PLAYERS", bad ? "blue" : "red"))
                                .server(t.packet("PLAYERS_REPLY", "al"))),
                new FaultCase<>(
                        "room-report: PLAYERS_REPLY from server .* twice",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("PLAYERS", "red"))
                                .server(t.packet("PLAYERS_REPLY", List.of("al", bad ? "al" : "bob")))),
                new FaultCase<>(
                        "login-grammar: PLAYERS_REPLY from server .* with zero bytes",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("PLAYERS", "red"))
                                .server(t.packet("PLAYERS_REPLY", bad ? "al,bob" : "al\0bob"))),
                new FaultCase<>(
                        "room-report: READY_ERROR from server .* is in",
                        (t, bad) -> (bad ? t.joined("al") : t.loggedIn("al"))
                                .client(t.packet("READY"))
                                .server(t.packet("READY_ERROR", "You are not in a room."))),
                new FaultCase<>(
                        "room-report: PLAYERS_ERROR from server",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("PLAYERS", bad ? "red" : "blue"))
                                .server(t.packet("PLAYERS_ERROR", "This room doesn't exists."))),
                new FaultCase<>(
                        "no-reply: server did not answer READY",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("READY"))
                                .server(t.packet("READY_REPLY", bad ? "bob" : "al"))
                                .pause(11)
                                .close(Side.INITIATOR)),
                new FaultCase<>(
                        "extra-sub-type: EXTENSION",
                        (t, bad) -> t.loggedIn("al").server(Bytes.fromHex(bad ? "004f" : "0046"))));
    }

    static Stream<FaultCase<RtypeScript>> start() {
        return Stream.of(
                new FaultCase<>(
                        "out-of-state: PLAYER_INFO from server .* not ready",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("READY"), t.packet("READY"))
                                .server(
                                        t.packet("READY_REPLY", "al"),
                                        t.packet("READY_REPLY", bad ? "al" : "bob"),
                                        t.packet("PLAYER_INFO", 6000, 0, "al"))),
                new FaultCase<>(
                        "out-of-state: FILES_END from server .* own login",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("READY"))
                                .server(t.packet("PLAYER_INFO", 6000, 0, bad ? "bob" : "al"), t.packet("FILES_END"))
                                .client(t.packet("START"))),
                new FaultCase<>(
                        "out-of-range: PLAYER_INFO from server has the port 0",
                        (t, bad) -> t.joined("al")
                                .client(t.packet("READY"))
                                .server(t.packet("PLAYER_INFO", bad ? 0 : 1, 0, "al"))),
                new FaultCase<>(
                        "out-of-state: FILE_PRESENT from al .* on offer",
                        (t, bad) -> t.offered()
                                .client(
                                        t.packet("FILE_PRESENT"),
                                        bad ? t.packet("FILE_PRESENT") : t.packet("ALIVE", ""))),
                new FaultCase<>(
                        "out-of-state: GAME_OVER from server .* any game",
                        (t, bad) -> (bad ? t.joined("al") : t.started()).server(t.packet("GAME_OVER"))),
                new FaultCase<>(
                        "out-of-state: MOVE from al .* START",
                        (t, bad) -> (bad ? t.informed() : t.started())
                                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 1, 1, 0))),
                new FaultCase<>(
                        "no-reply: al did not answer FILE_OFFER",
                        (t, bad) -> t.offered().pause(bad ? 61 : 59).close(Side.INITIATOR)),
                new FaultCase<>(
                        "no-reply: al did not answer FILES_END",
                        (t, bad) -> t.informed()
                                .server(t.packet("FILES_END"))
                                .client(bad ? t.packet("ALIVE", "") : t.packet("START"))
                                .pause(61)
                                .close(Side.INITIATOR)),
                new FaultCase<>(
                        "no-reply: server did not answer FILE_WANTED",
                        (t, bad) -> t.offered()
                                .client(bad ? t.packet("FILE_WANTED") : t.packet("FILE_PRESENT"))
                                .pause(11)
                                .close(Side.INITIATOR)),
                new FaultCase<>(
                        "file-size: FILE_OFFER from server .* 3 with its bytes reversed",
                        (t, bad) -> t.informed()
                                .server(t.packet("FILE_OFFER", bad ? 3 << 24 : 3, "a"))
                                .client(t.packet("FILE_WANTED"))
                                .server(t.packet("FILE_DATA", "abc"), t.packet("FILE_END"))));
    }

    static Stream<FaultCase<RtypeScript>> ids() {
        return Stream.of(
                new FaultCase<>(
                        "player-id: MOVE from al has the player_id 2, but",
                        (t, bad) ->
                                t.started().udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 1, bad ? 2 : 1, 0))),
                new FaultCase<>(
                        "player-id: MOVE from al .* 1 with its bytes reversed",
                        (t, bad) -> t.started()
                                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 1, bad ? 1 << 24 : 1, 0))),
                new FaultCase<>(
                        "player-id: LEAVE_GAME from al",
                        (t, bad) -> t.started().client(t.packet("LEAVE_GAME", 1, bad ? 0 : 1, 0))),
                new FaultCase<>(
                        "player-id: BULLET_CREATION from al has the parent_id 0",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        RtypeScript.PORT,
                                        t.packet("BULLET_CREATION", 1, 7, bad ? 0 : 1, 0, 0, 0, "b"))),
                new FaultCase<>(
                        "player-id: PLAYER_INFO from server gives eve",
                        (t, bad) -> t.informed().server(t.packet("PLAYER_INFO", 6002, bad ? 0 : 2, "eve"))),
                new FaultCase<>(
                        "out-of-range: SCORING from server .* bytes reversed",
                        (t, bad) -> t.started()
                                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.packet("SCORING", bad ? 1 << 24 : 1, 5))),
                new FaultCase<>(
                        "object-id: BULLET_MODIFICATION from server .* reserved",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.ACCEPTOR,
                                        RtypeScript.PORT,
                                        t.packet("BULLET_MODIFICATION", 1, 7, bad ? 3 : 4, 0, 0, 0))),
                new FaultCase<>(
                        "object-id: OBJECT_CREATION from server",
                        (t, bad) -> t.started()
                                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 1, 8))
                                .udp(
                                        Side.ACCEPTOR,
                                        RtypeScript.PORT,
                                        t.packet("OBJECT_CREATION", 2, 8, 0, 0, 0, bad ? "b.png" : "a.png"))));
    }

    static Stream<FaultCase<RtypeScript>> otherConnections() {
        return Stream.of(
                new FaultCase<>(
                        "login-taken: AUTH_ACK from server",
                        (t, bad) -> t.stayAlive(
                                t.loggedIn("al"), t.loggedIn(bad ? "al" : "bob").pause(11))),
                new FaultCase<>(
                        "room-limit: JOIN_ACK from server .*fifth player",
                        (t, bad) -> t.stayAlive(
                                t.joined("a"),
                                t.joined("b"),
                                t.joined("c"),
                                t.joined("d"),
                                t.joined("e").pause(bad ? 11 : 9))),
                new FaultCase<>("room-report: PLAYERS_REPLY from server leaves out bob", (t, bad) -> {
                    TrafficScript.ScriptedConnection bob = t.joined("bob").pause(bad ? 11 : 9);
                    t.loggedIn("al")
                            .client(t.packet("PLAYERS", "red"))
                            .server(t.packet("PLAYERS_REPLY", ""))
                            .pause(11);
                    t.stayAlive(bob);
                }),
                new FaultCase<>("room-report: PLAYERS_REPLY from server names bob", (t, bad) -> {
                    TrafficScript.ScriptedConnection bob = (bad ? t.loggedIn("bob") : t.joined("bob")).pause(11);
                    t.loggedIn("al")
                            .client(t.packet("PLAYERS", "red"))
                            .server(t.packet("PLAYERS_REPLY", "bob"))
                            .pause(11);
                    t.stayAlive(bob);
                }),
                new FaultCase<>("room-state: JOIN_ACK from server .* al is in a game", (t, bad) -> {
                    TrafficScript.ScriptedConnection al = t.started().pause(11);
                    t.joined("bob").pause(bad ? 11 : 9);
                    al.server(t.packet("GAME_OVER"));
                }),
                new FaultCase<>("room-state: PLAYER_INFO from server .* bob, .* not ready", (t, bad) -> {
                    TrafficScript.ScriptedConnection bob = t.joined("bob").pause(11);
                    t.play(t.joined("al"), "al", 0).pause(bad ? 11 : 9);
                    t.stayAlive(bob);
                }),
                new FaultCase<>("room-state: START_ACK from server .* bob has not sent START", (t, bad) -> {
                    TrafficScript.ScriptedConnection al = t.prepare(t.joined("al"), "al", 0);
                    TrafficScript.ScriptedConnection bob =
                            t.prepare(t.joined("bob"), "bob", 1).pause(11);
                    al.client(t.packet("START")).server(t.packet("START_ACK")).pause(bad ? 11 : 9);
                    bob.client(t.packet("START"));
                }),
                new FaultCase<>("player-id: PLAYER_INFO from server gives bob the ID 0", (t, bad) -> {
                    TrafficScript.ScriptedConnection al = t.joined("al");
                    TrafficScript.ScriptedConnection bob = t.joined("bob");
                    t.stayAlive(
                            t.prepare(al, "al", 0),
                            t.prepare(bob, "bob", bad ? 0 : 1).pause(11));
                }));
    }

    @ParameterizedTest
    @MethodSource({"replies", "reports", "start", "ids", "otherConnections"})
    void aFaultGivesOneFindingAndItsNearMissNone(FaultCase<RtypeScript> fault) {
        fault.verify(RtypeScript::new);
    }
}
