package dgmtap.dominate;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.simple.FaultCase;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DominateTest {
    private final TrafficScript traffic = new TrafficScript();
    private final DominateScript script = new DominateScript(traffic);

    static Stream<FaultCase<DominateScript>> layouts() {
        return Stream.of(
                new FaultCase<>(
                        "malformed: .*version is a string element",
                        (t, bad) -> t.greeted().client(Opcode.LOGIN.with("al", "pw", bad ? "2" : 2))),
                new FaultCase<>(
                        "malformed: .*no element for text",
                        (t, bad) -> t.loggedIn()
                                .server(bad ? Opcode.GLOBCHAT.with("bob") : Opcode.GLOBCHAT.with("bob", ""))),
                new FaultCase<>(
                        "trailing-bytes: CLOCK",
                        (t, bad) -> t.loggedIn().server((bad ? Opcode.CLOCK : Opcode.MOVE).with(1, 2))),
                new FaultCase<>(
                        "malformed: .*does not end with a zero",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        bad
                                                ? Opcode.ENDUSER.with("bob").withBitFlipped(17)
                                                : Opcode.ENDUSER.with("bob"))),
                new FaultCase<>(
                        "unknown-type: .*opcode 61",
                        (t, bad) -> t.loggedIn()
                                .server(bad ? Opcode.OPTION.with().withBitFlipped(8) : Opcode.OPTION.with())),
                new FaultCase<>(
                        "malformed: .*count is 2147483647, past the limit",
                        (t, bad) -> t.loggedIn().client(Bytes.fromHex(bad ? "7fffffff00" : "00000000"))),
                new FaultCase<>(
                        "malformed: .*length of element 1 .*past the limit",
                        (t, bad) -> t.loggedIn()
                                .client(
                                        bad
                                                ? Bytes.fromHex("00000001027fffffff")
                                                : Opcode.ALL.with(DominateScript.INDEX))),
                new FaultCase<>(
                        "malformed: .*4 if read little-endian",
                        (t, bad) -> t.greeted()
                                .client(bad ? Bytes.fromHex("040000000001000000") : Opcode.REGISTER.with())));
    }

    static Stream<FaultCase<DominateScript>> order() {
        return Stream.of(
                new FaultCase<>(
                        "out-of-state: LOGIN .* before the server's START",
                        (t, bad) -> (bad ? t.traffic.connect() : t.greeted()).client(Opcode.LOGIN.with("al", "pw", 2))),
                new FaultCase<>(
                        "out-of-state: WATCH .* before a successful login",
                        (t, bad) -> t.greeted()
                                .client(Opcode.LOGIN.with("al", "pw", 2))
                                .server(bad ? Opcode.FAILURE.with(5) : Opcode.PING.with())
                                .client(Opcode.WATCH.with(1))),
                new FaultCase<>(
                        "out-of-state: SUCCESS .* without a LOGIN",
                        (t, bad) -> t.greeted()
                                .client(bad ? Opcode.PING.with() : Opcode.LOGIN.with("al", "pw", 2))
                                .server(Opcode.SUCCESS.with("al"))),
                new FaultCase<>(
                        "out-of-state: START .* wrong way",
                        (t, bad) -> t.loggedIn().client((bad ? Opcode.START : Opcode.STARTGAME).with())),
                new FaultCase<>(
                        "no-reply: al did not answer PING within 30 s",
                        (t, bad) -> t.loggedIn()
                                .server(Opcode.PING.with())
                                .pause(bad ? 31 : 29)
                                .client(Opcode.PING.with())),
                new FaultCase<>(
                        "no-reply: al did not answer PING before",
                        (t, bad) -> t.loggedIn()
                                .server(Opcode.PING.with())
                                .pause(10)
                                .close(bad ? Side.ACCEPTOR : Side.INITIATOR)));
    }

    static Stream<FaultCase<DominateScript>> references() {
        return Stream.of(
                new FaultCase<>(
                        "unknown-reference: .*\"eve\"",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        Opcode.ENDUSER.with("bob"),
                                        Opcode.WHISPER.with(bad ? "eve" : "Bob", "hi"),
                                        DominateScript.user(bad ? "eve" : "al", -1))),
                new FaultCase<>(
                        "unknown-reference: WATCH from al names game 9",
                        (t, bad) -> t.loggedIn().server(Opcode.ENDGAME.with(7)).client(Opcode.WATCH.with(bad ? 9 : 7))),
                new FaultCase<>(
                        "unknown-reference: USER .* game 9",
                        (t, bad) -> t.loggingIn()
                                .server(
                                        Opcode.NEWUSER.with("bob", "h"),
                                        DominateScript.user("bob", 9),
                                        DominateScript.newGame(bad ? 7 : 9, false),
                                        Opcode.NEWUSER.with("al", "h"))),
                new FaultCase<>(
                        "unknown-reference: .*continent 1",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        DominateScript.startMap(),
                                        Opcode.CONTINENTMAP.with(0, "n", 1),
                                        DominateScript.country(0, bad ? 1 : 0))),
                new FaultCase<>(
                        "unknown-reference: NEIGHBOURMAP .*country 2",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        DominateScript.startMap(),
                                        Opcode.CONTINENTMAP.with(0, "n", 1),
                                        DominateScript.country(0, 0),
                                        Opcode.NEIGHBOURMAP.with(0, 2),
                                        DominateScript.country(bad ? 1 : 2, 0),
                                        Opcode.ENDMAP.with())),
                new FaultCase<>(
                        "unknown-reference: ATTACK .*country 5",
                        (t, bad) -> t.watching(7)
                                .client((bad ? Opcode.PING : Opcode.PART).with())
                                .server(Opcode.ATTACK.with(0, 5, 1))));
    }

    static Stream<FaultCase<DominateScript>> ranges() {
        return Stream.of(
                new FaultCase<>(
                        "out-of-range: .*player_id 6",
                        (t, bad) -> t.watching(7).server(Opcode.WINNER.with(bad ? 6 : 5))),
                new FaultCase<>(
                        "out-of-range: .*owner_id -1",
                        (t, bad) -> t.watching(bad ? 7 : 8).server(Opcode.COUNTRY.with(0, -1, 0))),
                new FaultCase<>(
                        "out-of-range: .*attack_die_2 7",
                        (t, bad) -> t.watching(7).server(Opcode.DICE.with(0, 6, bad ? 7 : 0, -1, 1, 1, 0))),
                new FaultCase<>(
                        "out-of-range: .*card 4", (t, bad) -> t.watching(7).server(Opcode.CARD.with(bad ? 4 : 3))));
    }

    static Stream<FaultCase<DominateScript>> maps() {
        return Stream.of(
                new FaultCase<>(
                        "out-of-state: STARTMAP .* before the ENDMAP",
                        (t, bad) -> t.loggedIn()
                                .client(
                                        Opcode.WATCH.with(7),
                                        (bad ? Opcode.PING : Opcode.PART).with(),
                                        Opcode.WATCH.with(bad ? 7 : 8))
                                .server(DominateScript.startMap(), DominateScript.startMap())),
                new FaultCase<>(
                        "out-of-state: LINEMAP .* outside a map",
                        (t, bad) -> t.watching(7)
                                .server(
                                        bad ? Opcode.END.with() : DominateScript.startMap(),
                                        Opcode.LINEMAP.with(0, 0, 0, 0),
                                        Opcode.ENDMAP.with())),
                new FaultCase<>(
                        "out-of-state: STARTMAP .* before the ENDMAP",
                        (t, bad) -> t.loggedIn()
                                .server(DominateScript.startMap())
                                .client((bad ? Opcode.PING : Opcode.PART).with())
                                .server(DominateScript.startMap())),
                new FaultCase<>(
                        "out-of-state: WINNER .* still being",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        DominateScript.startMap(),
                                        (bad ? Opcode.ALL : Opcode.ENDMAP).with(),
                                        Opcode.WINNER.with(0))));
    }

    @ParameterizedTest
    @MethodSource({"layouts", "order", "references", "ranges", "maps"})
    void aFaultGivesOneFindingAndItsNearMissNone(FaultCase<DominateScript> fault) {
        fault.verify(DominateScript::new);
    }

    @Test
    void parametersAreNamedByDirectionAndElseTyped() {
        script.loggedIn()
                .server(Opcode.SLOT.with(1, 2, 3, "café", "bob"), Opcode.CARD.with(3))
                .client(Opcode.SLOT.with(4), Opcode.PLACE.with(-5, "x", DominateScript.INDEX));

        assertThat(Opcode.values()).hasSize(61);
        assertThat(traffic.run().messages())
                .extracting(message -> message.content().summary())
                .endsWith(
                        "is_personal=true slot=2 map_id=3 map_name=\"café\" creator=\"bob\"",
                        "card=WILDCARD",
                        "slot=4",
                        "elements=-5,\"x\",(2 bytes)");
    }
}
