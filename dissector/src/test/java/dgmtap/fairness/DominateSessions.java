package dgmtap.fairness;

import dgmtap.dominate.DominateProtocol;
import dgmtap.dominate.DominateScript;
import dgmtap.dominate.Opcode;
import dgmtap.stream.Side;
import java.util.List;
import java.util.function.Consumer;

/** Lawful sessions of Dominate. */
final class DominateSessions {
    static final List<LawfulSession> ALL = List.of(
            session("a queue, an old version and a wrong password", DominateSessions::queueAndRetries),
            session("users and games that go and return", DominateSessions::usersAndGamesReturn),
            session("a whole turn, to the winner", DominateSessions::wholeTurn),
            session("a spectator who comes in the middle of a battle", DominateSessions::arrivalInBattle),
            session("a change of game that crosses the old game's messages", DominateSessions::changeOfGame),
            session("a second logon after the first has closed", DominateSessions::secondLogon));

    private DominateSessions() {}

    private static LawfulSession session(String name, Consumer<DominateScript> script) {
        return LawfulSession.simple(
                name, new DominateProtocol(), traffic -> script.accept(new DominateScript(traffic)));
    }

    private static void queueAndRetries(DominateScript t) {
        t.traffic
                .connect()
                .server(Opcode.QUEUE.with(2), Opcode.PING.with())
                .client(Opcode.PING.with())
                .pause(40)
                .server(Opcode.QUEUE.with(1), Opcode.START.with())
                .client(Opcode.LOGIN.with("a l", "pw", 1))
                .server(Opcode.UPGRADE.with())
                .client(Opcode.LOGIN.with("a l", "x", 2))
                .server(Opcode.FAILURE.with(5))
                .client(Opcode.LOGIN.with("a l", "pw", 2))
                .server(Opcode.SUCCESS.with("a_l"), Opcode.NEWUSER.with("a_l", "h"))
                .pause(40)
                .close(Side.INITIATOR);
    }

    private static void usersAndGamesReturn(DominateScript t) {
        t.loggedIn()
                .server(
                        DominateScript.user("bob", 7),
                        Opcode.ENDUSER.with("bob"),
                        Opcode.WHISPER.with("bob", "bye"),
                        Opcode.ENDGAME.with(7))
                .client(Opcode.WATCH.with(7))
                .server(
                        Opcode.NEWUSER.with("bob", "h"),
                        DominateScript.newGame(7, true),
                        DominateScript.user("bob", 7),
                        Opcode.PING.with())
                .client(Opcode.PING.with())
                .pause(40)
                .server(Opcode.CLOSED.with())
                .close(Side.ACCEPTOR);
    }

    private static void wholeTurn(DominateScript t) {
        t.inGame()
                .server(Opcode.CLOCK.with(60), Opcode.DECIDE.with(0), Opcode.ATTACK.with(0, 1, 3), Opcode.DEFEND.with())
                .pause(30)
                .server(
                        Opcode.DICE.with(0, 6, 5, 4, 1, 2, 1),
                        Opcode.TAKE.with(0, 1, 3),
                        Opcode.COUNTRY.with(1, 0, 3),
                        Opcode.ENDPLAYER.with(1),
                        Opcode.CARDCOUNT.with(1, 0),
                        Opcode.END.with(),
                        Opcode.WINNER.with(0))
                .client(Opcode.PART.with(), Opcode.WATCH.with(8))
                .close(Side.INITIATOR);
    }

    private static void arrivalInBattle(DominateScript t) {
        t.inGame()
                .server(
                        Opcode.DICE.with(1, 6, -1, -1, 0, 2, 1),
                        Opcode.MORE.with(1),
                        Opcode.REPLACE.with(0, "zinc"),
                        Opcode.END.with(),
                        Opcode.DECIDE.with(0));
    }

    private static void changeOfGame(DominateScript t) {
        t.watching(8)
                .server(Opcode.PLAYER.with(4, false, "bob"))
                .client(Opcode.PART.with(), Opcode.WATCH.with(7))
                .server(
                        Opcode.COUNTRY.with(1, -1, -1),
                        Opcode.ATTACK.with(0, 1, 2),
                        DominateScript.startMap(),
                        Opcode.CONTINENTMAP.with(0, "n", 1),
                        DominateScript.country(5, 0),
                        Opcode.ENDMAP.with(),
                        Opcode.PLAYER.with(0, true, "tin"),
                        Opcode.COUNTRY.with(5, 0, 1),
                        Opcode.DICE.with(0, 6, 0, 0, 1, 2, 0),
                        Opcode.WINNER.with(0));
    }

    private static void secondLogon(DominateScript t) {
        t.loggedIn().pause(20).close(Side.INITIATOR).close(Side.ACCEPTOR);
        t.loggedIn().pause(20).server(Opcode.PING.with()).client(Opcode.PING.with());
    }
}
