package dgmtap.fairness;

import dgmtap.rtype.RtypeProtocol;
import dgmtap.rtype.RtypeScript;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;

/** Lawful sessions of R-Type. */
final class RtypeSessions {
    static final List<LawfulSession> ALL = List.of(
            session("a game with swapped, repeated and lost datagrams", RtypeSessions::unreliableDatagrams),
            session("requests that are sent without waiting", RtypeSessions::pipelinedRequests),
            session("a change of mind that crosses PLAYER_INFO", RtypeSessions::lateChangeOfMind),
            session("a second game under another ID", RtypeSessions::secondGame),
            session("a next level that overtakes LEVEL_OVER", RtypeSessions::nextLevel),
            session("a fifth player who takes the place of one who leaves", RtypeSessions::placeIsTaken),
            session(
                    "a game that starts when the player who is not ready vanishes",
                    RtypeSessions::unreadyPlayerVanishes),
            session("two players, and a third after their game", RtypeSessions::twoPlayers));

    private RtypeSessions() {}

    private static LawfulSession session(String name, Consumer<RtypeScript> script) {
        return LawfulSession.simple(
                name, new RtypeProtocol(ByteOrder.BIG_ENDIAN), traffic -> script.accept(new RtypeScript(traffic)));
    }

    private static void unreliableDatagrams(RtypeScript t) {
        t.started()
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("MODIFICATION", 2, 8))
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 1, 8))
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 1, 8))
                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 4, 1, 0))
                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 3, 1, 0))
                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("BULLET_CREATION", 5, 0, 1, 0, 0, 0, "b"))
                .pause(20)
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("DESTRUCTION", 6, 9))
                .server(t.packet("GAME_OVER"))
                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 7, 1, 0))
                .client(t.packet("DISCONNECT"))
                .close(Side.ACCEPTOR);
    }

    private static void pipelinedRequests(RtypeScript t) {
        t.traffic
                .connect()
                .client(
                        t.packet("AUTH", "al"),
                        t.packet("PLAYERS", "red"),
                        t.packet("JOIN", "red"),
                        t.packet("PLAYERS", "red"),
                        t.packet("READY"))
                .server(
                        t.packet("AUTH_ACK"),
                        t.packet("PLAYERS_REPLY", ""),
                        t.packet("JOIN_ACK"),
                        t.packet("PLAYERS_REPLY", "al"),
                        t.packet("PLAYER_INFO", 6000, 0, "al"),
                        t.packet("READY_REPLY", "al"),
                        t.packet("FILES_END"))
                .client(t.packet("START"))
                .pause(90)
                .server(t.packet("START_ACK"));
    }

    private static void lateChangeOfMind(RtypeScript t) {
        t.joined("al")
                .client(t.packet("READY"))
                .server(t.packet("READY_REPLY", "al"))
                .client(t.packet("READY"), t.packet("LEAVE", "red"))
                .server(
                        t.packet("PLAYER_INFO", 6000, 0, "al"),
                        t.packet("READY_ERROR", "Too late to be un-ready."),
                        t.packet("LEAVE_ERROR", "Not an existing room."),
                        t.packet("FILES_END"))
                .pause(30)
                .client(t.packet("START"))
                .server(t.packet("START_ACK"));
    }

    private static void secondGame(RtypeScript t) {
        TrafficScript.ScriptedConnection al = t.started()
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 9, 8))
                .pause(20)
                .client(t.packet("LEAVE_GAME", 9, 1, 0), t.packet("JOIN", "blue"))
                .server(t.packet("GAME_OVER"), t.packet("JOIN_ACK"));
        t.play(al, "al", 0)
                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 10, 1, 0))
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.packet("OBJECT_CREATION", 0, 8, 0, 0, 0, "b.png"))
                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 1, 0, 0))
                .pause(20)
                .server(t.packet("GAME_OVER"));
        t.play(al, "al", 2)
                .udp(Side.INITIATOR, RtypeScript.PORT, t.packet("MOVE", 1, 2, 0))
                .pause(20)
                .close(Side.INITIATOR);
    }

    private static void nextLevel(RtypeScript t) {
        t.started()
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.object("CREATION", 9, 8))
                .client(t.packet("READY"))
                .server(t.packet("READY_ERROR", "Too late to be un-ready."))
                .udp(Side.ACCEPTOR, RtypeScript.PORT, t.packet("OBJECT_CREATION", 0, 8, 0, 0, 0, "b.png"))
                .server(t.packet("LEVEL_OVER"), t.packet("FILE_OFFER", 0, "c"))
                .client(t.packet("FILE_WANTED"))
                .server(t.packet("FILE_END"), t.packet("FILES_END"))
                .pause(90)
                .server(t.packet("GAME_OVER"));
    }

    private static void placeIsTaken(RtypeScript t) {
        TrafficScript.ScriptedConnection leaver = t.joined("a");
        TrafficScript.ScriptedConnection[] others = {
            t.joined("b"), t.joined("c"), t.joined("d").pause(20)
        };
        leaver.client(t.packet("LEAVE", "red"));
        TrafficScript.ScriptedConnection fifth = t.joined("e")
                .client(t.packet("PLAYERS", "red"))
                .server(t.packet("PLAYERS_REPLY", List.of("b", "c", "d", "e")));
        leaver.server(t.packet("LEAVE_ACK")).pause(20);
        t.stayAlive(others);
        t.stayAlive(leaver, fifth);
    }

    private static void unreadyPlayerVanishes(RtypeScript t) {
        TrafficScript.ScriptedConnection bob = t.joined("bob");
        TrafficScript.ScriptedConnection al = t.joined("al")
                .client(t.packet("READY"))
                .server(t.packet("READY_REPLY", "al"))
                .pause(20);
        bob.close(Side.INITIATOR).close(Side.ACCEPTOR);
        al.server(t.packet("PLAYER_INFO", 6000, 0, "al"), t.packet("FILES_END"))
                .client(t.packet("START"))
                .server(t.packet("START_ACK"))
                .pause(20);
        t.stayAlive(t.loggedIn("bob").pause(20));
        al.server(t.packet("GAME_OVER"));
    }

    private static void twoPlayers(RtypeScript t) {
        TrafficScript.ScriptedConnection al = t.joined("al");
        TrafficScript.ScriptedConnection bob = t.joined("bob").pause(20);
        al.client(t.packet("READY")).server(t.packet("READY_REPLY", "al"));
        t.prepare(bob.server(t.packet("READY_REPLY", "al")).pause(20), "bob", 1);
        al.server(t.packet("PLAYER_INFO", 6000, 0, "al"), t.packet("FILES_END"))
                .client(t.packet("START"))
                .pause(20);
        bob.client(t.packet("START")).server(t.packet("START_ACK"));
        al.server(t.packet("START_ACK")).pause(20).server(t.packet("GAME_OVER"));
        bob.server(t.packet("GAME_OVER"));
        t.play(t.joined("eve"), "eve", 0).pause(20).server(t.packet("GAME_OVER"));
        t.stayAlive(al, bob);
    }
}
