package dgmtap.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.simple.FaultCase;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules about the truth of what the server says. */
class DominateRulesTest {
    static Stream<FaultCase<DominateScript>> login() {
        return Stream.of(
                new FaultCase<>(
                        "login-reply: SUCCESS from server .* version 1",
                        (t, bad) -> t.greeted()
                                .client(Opcode.LOGIN.with("al", "pw", 1))
                                .server(bad ? Opcode.SUCCESS.with("al") : Opcode.UPGRADE.with())),
                new FaultCase<>(
                        "login-reply: UPGRADE from server",
                        (t, bad) -> t.greeted()
                                .client(Opcode.LOGIN.with("al", "pw", bad ? 2 : 3))
                                .server(Opcode.UPGRADE.with())),
                new FaultCase<>(
                        "login-reply: SUCCESS from server .* space",
                        (t, bad) -> t.greeted()
                                .client(Opcode.LOGIN.with("a l", "pw", 2))
                                .server(Opcode.SUCCESS.with(bad ? "a l" : "a_l"))),
                new FaultCase<>("login-reply: SUCCESS from server .* logged on already", (t, bad) -> {
                    TrafficScript.ScriptedConnection first = t.loggedIn().pause(11);
                    t.loggedIn().pause(bad ? 11 : 9);
                    first.server(Opcode.PING.with());
                }),
                new FaultCase<>(
                        "out-of-state: QUEUE from server .* after the login",
                        (t, bad) -> t.loggedIn().server(bad ? Opcode.QUEUE.with(1) : Opcode.CLOSED.with())),
                new FaultCase<>(
                        "no-reply: SUCCESS from server .* never ends",
                        (t, bad) ->
                                (bad ? t.loggingIn() : t.loggedIn()).pause(16).close(Side.INITIATOR)));
    }

    static Stream<FaultCase<DominateScript>> lists() {
        return Stream.of(
                new FaultCase<>(
                        "announced-twice: NEWUSER from server",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        bad ? Opcode.PING.with() : Opcode.ENDUSER.with("bob"),
                                        Opcode.NEWUSER.with("bob", "h"))),
                new FaultCase<>(
                        "announced-twice: NEWGAME from server",
                        (t, bad) -> t.loggedIn()
                                .server(Opcode.ENDGAME.with(bad ? 8 : 7), DominateScript.newGame(7, false))),
                new FaultCase<>(
                        "unknown-reference: USER from server .* ENDUSER",
                        (t, bad) -> t.loggedIn()
                                .server(Opcode.ENDUSER.with("bob"), DominateScript.user(bad ? "bob" : "al", -1))),
                new FaultCase<>(
                        "unknown-reference: ENDGAME from server .* after its ENDGAME",
                        (t, bad) -> t.loggedIn().server(Opcode.ENDGAME.with(7), Opcode.ENDGAME.with(bad ? 7 : 8))),
                new FaultCase<>(
                        "unknown-reference: WATCH from al .* 7 if read little-endian",
                        (t, bad) -> t.loggedIn().client(Opcode.WATCH.with(bad ? 7 << 24 : 7))),
                new FaultCase<>(
                        "game-contradiction: USER from server .* both",
                        (t, bad) -> t.loggedIn().server(Opcode.USER.with("bob", 0, 0, 7, bad ? 8 : 0, 0, "", 0, 0, 0))),
                new FaultCase<>(
                        "out-of-range: GAME from server has the player_count 7",
                        (t, bad) -> t.loggedIn().server(Opcode.GAME.with(7, "bob", 1, 9, bad ? 7 : 6, 0, 0))),
                new FaultCase<>(
                        "out-of-range: MASK from server .*foe",
                        (t, bad) -> t.loggingIn().server(Opcode.MASK.with("*", bad ? "foe" : "enemy"))),
                new FaultCase<>(
                        "out-of-range: SLOT from server has the is_personal 2",
                        (t, bad) -> t.loggedIn().server(Opcode.SLOT.with(bad ? 2 : 1, 0, 1, "map", "bob"))),
                new FaultCase<>(
                        "out-of-range: STARTMAP from al .*mars",
                        (t, bad) -> t.loggedIn()
                                .client(Opcode.STARTMAP.with(bad ? "mars" : "africa", "map", DominateScript.INDEX))),
                new FaultCase<>(
                        "out-of-state: WATCH from al .* PART first",
                        (t, bad) -> t.watching(7)
                                .server(Opcode.ENDGAME.with(bad ? 8 : 7))
                                .client(Opcode.WATCH.with(8))));
    }

    static Stream<FaultCase<DominateScript>> games() {
        return Stream.of(
                new FaultCase<>(
                        "announced-twice: COUNTRYMAP from server",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        DominateScript.startMap(),
                                        Opcode.CONTINENTMAP.with(0, "n", 1),
                                        DominateScript.country(0, 0),
                                        DominateScript.country(bad ? 0 : 1, 0))),
                new FaultCase<>(
                        "game-contradiction: NEIGHBOURMAP from server",
                        (t, bad) -> t.loggedIn()
                                .server(DominateScript.startMap(), Opcode.NEIGHBOURMAP.with(0, bad ? 0 : 1))),
                new FaultCase<>(
                        "game-contradiction: ATTACK from server .* neighbours",
                        (t, bad) -> t.inGame().server(Opcode.ATTACK.with(0, bad ? 0 : 1, 1))),
                new FaultCase<>(
                        "unknown-reference: WINNER from server .* no PLAYER",
                        (t, bad) -> t.inGame().server(Opcode.WINNER.with(bad ? 2 : 1))),
                new FaultCase<>(
                        "unknown-reference: MORE from server .* ENDPLAYER",
                        (t, bad) -> t.inGame().server(Opcode.ENDPLAYER.with(1), Opcode.MORE.with(bad ? 1 : 0))),
                new FaultCase<>(
                        "out-of-state: DICE from server .* ATTACK",
                        (t, bad) -> t.inGame()
                                .server(
                                        bad ? Opcode.DECIDE.with(0) : Opcode.CLOCK.with(9),
                                        Opcode.DICE.with(0, 6, 0, 0, 1, 1, 0))),
                new FaultCase<>(
                        "out-of-state: DEFEND from server .* ATTACK",
                        (t, bad) -> t.inGame()
                                .server(
                                        bad ? Opcode.CLOCK.with(9) : Opcode.ATTACK.with(0, 1, 1),
                                        Opcode.DEFEND.with())),
                new FaultCase<>(
                        "game-contradiction: DICE from server shows 1 .* announced 2",
                        (t, bad) -> t.inGame()
                                .server(Opcode.ATTACK.with(0, 1, bad ? 2 : 1), Opcode.DICE.with(0, 6, 0, -1, 1, 1, 0))),
                new FaultCase<>(
                        "game-contradiction: DICE from server .* belongs to player 1",
                        (t, bad) -> t.inGame()
                                .server(
                                        Opcode.ATTACK.with(bad ? 1 : 0, bad ? 0 : 1, 1),
                                        Opcode.DICE.with(0, 6, 0, 0, 1, 1, 0))),
                new FaultCase<>(
                        "game-contradiction: TAKE from server",
                        (t, bad) -> t.inGame()
                                .server(Opcode.ATTACK.with(0, 1, 1), Opcode.TAKE.with(bad ? 1 : 0, bad ? 0 : 1, 1))),
                new FaultCase<>(
                        "game-contradiction: CARD from server .* sixth",
                        (t, bad) -> t.inGame()
                                .server(Opcode.PLAYER.with(2, false, bad ? "al" : "eve"))
                                .server(Collections.nCopies(6, Opcode.CARD.with(0))
                                        .toArray(Bytes[]::new))),
                new FaultCase<>(
                        "out-of-range: CARDCOUNT from server",
                        (t, bad) -> t.inGame().server(Opcode.CARDCOUNT.with(0, bad ? 6 : 5))),
                new FaultCase<>(
                        "game-option: DECIDE",
                        (t, bad) -> t.loggedIn()
                                .server(Opcode.NEWGAME.with(
                                        9, 1, "map", "bob", bad, 0, 60, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0))
                                .client(Opcode.WATCH.with(9))
                                .server(Opcode.DECIDE.with(0))));
    }

    @ParameterizedTest
    @MethodSource({"login", "lists", "games"})
    void aFaultGivesOneFindingAndItsNearMissNone(FaultCase<DominateScript> fault) {
        fault.verify(DominateScript::new);
    }
}
