package dgmtap.dominate;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DominateTest {
    private static final Bytes INDEX = Bytes.fromHex("0102");

    private final TrafficScript traffic = new TrafficScript();

    private TrafficScript.ScriptedConnection greeted() {
        return traffic.connect().server(Opcode.START.with());
    }

    private static Bytes newGame(int id, boolean isBlind) {
        return Opcode.NEWGAME.with(id, 1, "map", "bob", 0, 0, 60, 0, 0, 0, 0, 0, isBlind, 0, 0, 0, 0, 0, 0, 0, 0);
    }

    private static Bytes user(String name, int gameId) {
        return Opcode.USER.with(name, 0, 0, gameId, -1, 0, "", 0, 0, 0);
    }

    private static Bytes country(int id, int continent) {
        return Opcode.COUNTRYMAP.with(id, "c", continent, 0, 0, 0, 0, 0, 0);
    }

    private static Bytes startMap() {
        return Opcode.STARTMAP.with(1, "map", "bob", "world", INDEX);
    }

    private TrafficScript.ScriptedConnection loggingIn() {
        return greeted().client(Opcode.LOGIN.with("al", "pw", 2)).server(Opcode.SUCCESS.with("al"));
    }

    private TrafficScript.ScriptedConnection loggedIn() {
        return loggingIn()
                .server(
                        newGame(7, false),
                        newGame(8, true),
                        Opcode.NEWUSER.with("bob", "h"),
                        Opcode.NEWUSER.with("al", "h"));
    }

    private TrafficScript.ScriptedConnection watching(int gameId) {
        return loggedIn()
                .client(Opcode.WATCH.with(gameId))
                .server(
                        startMap(),
                        Opcode.CONTINENTMAP.with(0, "n", 1),
                        country(0, 0),
                        Opcode.NEIGHBOURMAP.with(0, 1),
                        country(1, 0),
                        Opcode.ENDMAP.with());
    }

    /** A script that gives exactly this finding when its flag is true, and no finding when it is false. */
    private record Case(String finding, BiConsumer<DominateTest, Boolean> script) {}

    static Stream<Case> layouts() {
        return Stream.of(
                new Case(
                        "malformed: .*version is a string element",
                        (t, bad) -> t.greeted().client(Opcode.LOGIN.with("al", "pw", bad ? "2" : 2))),
                new Case(
                        "malformed: .*no element for text",
                        (t, bad) -> t.loggedIn()
                                .server(bad ? Opcode.GLOBCHAT.with("bob") : Opcode.GLOBCHAT.with("bob", ""))),
                new Case(
                        "trailing-bytes: CLOCK",
                        (t, bad) -> t.loggedIn().server((bad ? Opcode.CLOCK : Opcode.MOVE).with(1, 2))),
                new Case(
                        "malformed: .*does not end with a zero",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        bad
                                                ? Opcode.ENDUSER.with("bob").withBitFlipped(17)
                                                : Opcode.ENDUSER.with("bob"))),
                new Case(
                        "unknown-type: .*opcode 61",
                        (t, bad) -> t.loggedIn()
                                .server(bad ? Opcode.OPTION.with().withBitFlipped(8) : Opcode.OPTION.with())),
                new Case(
                        "malformed: .*count is 2147483647, past the limit",
                        (t, bad) -> t.loggedIn().client(Bytes.fromHex(bad ? "7fffffff00" : "00000000"))),
                new Case(
                        "malformed: .*length of element 1 .*past the limit",
                        (t, bad) -> t.loggedIn()
                                .client(bad ? Bytes.fromHex("00000001027fffffff") : Opcode.ALL.with(INDEX))),
                new Case(
                        "malformed: .*4 if read little-endian",
                        (t, bad) -> t.greeted()
                                .client(bad ? Bytes.fromHex("040000000001000000") : Opcode.REGISTER.with())));
    }

    static Stream<Case> order() {
        return Stream.of(
                new Case(
                        "out-of-state: LOGIN .* before the server's START",
                        (t, bad) -> (bad ? t.traffic.connect() : t.greeted()).client(Opcode.LOGIN.with("al", "pw", 2))),
                new Case(
                        "out-of-state: WATCH .* before a successful login",
                        (t, bad) -> t.greeted()
                                .client(Opcode.LOGIN.with("al", "pw", 2))
                                .server(bad ? Opcode.FAILURE.with(5) : Opcode.PING.with())
                                .client(Opcode.WATCH.with(1))),
                new Case(
                        "out-of-state: SUCCESS .* without a LOGIN",
                        (t, bad) -> t.greeted()
                                .client(bad ? Opcode.PING.with() : Opcode.LOGIN.with("al", "pw", 2))
                                .server(Opcode.SUCCESS.with("al"))),
                new Case(
                        "out-of-state: START .* wrong way",
                        (t, bad) -> t.loggedIn().client((bad ? Opcode.START : Opcode.STARTGAME).with())),
                new Case(
                        "no-reply: al did not answer PING within 30 s",
                        (t, bad) -> t.loggedIn()
                                .server(Opcode.PING.with())
                                .pause(bad ? 31 : 29)
                                .client(Opcode.PING.with())),
                new Case(
                        "no-reply: al did not answer PING before",
                        (t, bad) -> t.loggedIn()
                                .server(Opcode.PING.with())
                                .pause(10)
                                .close(bad ? Side.ACCEPTOR : Side.INITIATOR)));
    }

    static Stream<Case> references() {
        return Stream.of(
                new Case(
                        "unknown-reference: .*\"eve\"",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        Opcode.ENDUSER.with("bob"),
                                        Opcode.WHISPER.with(bad ? "eve" : "Bob", "hi"),
                                        user(bad ? "eve" : "al", -1))),
                new Case(
                        "unknown-reference: WATCH from al names game 9",
                        (t, bad) -> t.loggedIn().server(Opcode.ENDGAME.with(7)).client(Opcode.WATCH.with(bad ? 9 : 7))),
                new Case(
                        "unknown-reference: USER .* game 9",
                        (t, bad) -> t.loggingIn()
                                .server(
                                        Opcode.NEWUSER.with("bob", "h"),
                                        user("bob", 9),
                                        newGame(bad ? 7 : 9, false),
                                        Opcode.NEWUSER.with("al", "h"))),
                new Case(
                        "unknown-reference: .*continent 1",
                        (t, bad) -> t.loggedIn()
                                .server(startMap(), Opcode.CONTINENTMAP.with(0, "n", 1), country(0, bad ? 1 : 0))),
                new Case(
                        "unknown-reference: NEIGHBOURMAP .*country 2",
                        (t, bad) -> t.loggedIn()
                                .server(
                                        startMap(),
                                        Opcode.CONTINENTMAP.with(0, "n", 1),
                                        country(0, 0),
                                        Opcode.NEIGHBOURMAP.with(0, 2),
                                        country(bad ? 1 : 2, 0),
                                        Opcode.ENDMAP.with())),
                new Case(
                        "unknown-reference: ATTACK .*country 5",
                        (t, bad) -> t.watching(7)
                                .client((bad ? Opcode.PING : Opcode.PART).with())
                                .server(Opcode.ATTACK.with(0, 5, 1))));
    }

    static Stream<Case> ranges() {
        return Stream.of(
                new Case(
                        "out-of-range: .*player_id 6",
                        (t, bad) -> t.watching(7).server(Opcode.WINNER.with(bad ? 6 : 5))),
                new Case(
                        "out-of-range: .*owner_id -1",
                        (t, bad) -> t.watching(bad ? 7 : 8).server(Opcode.COUNTRY.with(0, -1, 0))),
                new Case(
                        "out-of-range: .*attack_die_2 7",
                        (t, bad) -> t.watching(7).server(Opcode.DICE.with(0, 6, bad ? 7 : 0, -1, 1, 1, 0))),
                new Case("out-of-range: .*card 4", (t, bad) -> t.watching(7).server(Opcode.CARD.with(bad ? 4 : 3))));
    }

    static Stream<Case> maps() {
        return Stream.of(
                new Case(
                        "out-of-state: STARTMAP .* before the ENDMAP",
                        (t, bad) -> t.loggedIn()
                                .client(
                                        Opcode.WATCH.with(7),
                                        (bad ? Opcode.PING : Opcode.PART).with(),
                                        Opcode.WATCH.with(8))
                                .server(startMap(), startMap())),
                new Case(
                        "out-of-state: LINEMAP .* outside a map",
                        (t, bad) -> t.watching(7)
                                .server(
                                        bad ? Opcode.END.with() : startMap(),
                                        Opcode.LINEMAP.with(0, 0, 0, 0),
                                        Opcode.ENDMAP.with())),
                new Case(
                        "out-of-state: STARTMAP .* before the ENDMAP",
                        (t, bad) -> t.loggedIn()
                                .server(startMap())
                                .client((bad ? Opcode.PING : Opcode.PART).with())
                                .server(startMap())),
                new Case(
                        "out-of-state: WINNER .* still being",
                        (t, bad) -> t.loggedIn()
                                .server(startMap(), (bad ? Opcode.ALL : Opcode.ENDMAP).with(), Opcode.WINNER.with(0))));
    }

    @ParameterizedTest
    @MethodSource({"layouts", "order", "references", "ranges", "maps"})
    void aFaultGivesOneFindingAndItsNearMissNone(Case fault) {
        DominateTest nearMiss = new DominateTest();
        fault.script.accept(this, true);
        fault.script.accept(nearMiss, false);

        assertThat(traffic.run().said()).singleElement().asString().matches(fault.finding + ".*");
        assertThat(nearMiss.traffic.run().said()).isEmpty();
        assertThat(nearMiss.traffic.run().messages()).isNotEmpty();
    }

    @Test
    void parametersAreNamedByDirectionAndElseTyped() {
        loggedIn()
                .server(Opcode.SLOT.with(1, 2, 3, "café", "bob"), Opcode.CARD.with(3))
                .client(Opcode.SLOT.with(4), Opcode.PLACE.with(-5, "x", INDEX));

        assertThat(Opcode.values()).hasSize(61);
        assertThat(traffic.run().messages())
                .extracting(message -> message.content().summary())
                .endsWith(
                        "is_personal=true slot=2 map_id=3 map_name=\"café\" creator=\"bob\"",
                        "card=WILDCARD",
                        "slot=4",
                        "elements=-5,\"x\",(2 bytes)");
    }

    @Test
    void missingPacketsAccuseNobody() {
        watching(7)
                .server(Opcode.PING.with())
                .client(Opcode.PING.with())
                .pause(40)
                .server(Opcode.COUNTRY.with(1, 0, 3), Opcode.GLOBCHAT.with("bob", "gg"), Opcode.ENDGAME.with(7))
                .close(Side.ACCEPTOR);

        traffic.assertNoAccusationUnderLoss(new DominateProtocol());
    }
}
