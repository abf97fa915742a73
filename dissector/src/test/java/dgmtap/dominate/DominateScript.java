package dgmtap.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.simple.TrafficScript;

/** The usual steps of Dominate sessions, for scripts to build on. The client is called al. */
public final class DominateScript {
    public static final Bytes INDEX = Bytes.fromHex("0102");

    public final TrafficScript traffic;

    public DominateScript(TrafficScript traffic) {
        this.traffic = traffic;
    }

    public TrafficScript.ScriptedConnection greeted() {
        return traffic.connect().server(Opcode.START.with());
    }

    public static Bytes newGame(int id, boolean isBlind) {
        return Opcode.NEWGAME.with(id, 1, "map", "bob", 0, 0, 60, 0, 0, 0, 0, 0, isBlind, 0, 0, 0, 0, 0, 0, 0, 0);
    }

    public static Bytes user(String name, int gameId) {
        return Opcode.USER.with(name, 0, 0, gameId, -1, 0, "", 0, 0, 0);
    }

    public static Bytes country(int id, int continent) {
        return Opcode.COUNTRYMAP.with(id, "c", continent, 0, 0, 0, 0, 0, 0);
    }

    public static Bytes startMap() {
        return Opcode.STARTMAP.with(1, "map", "bob", "world", INDEX);
    }

    public TrafficScript.ScriptedConnection loggingIn() {
        return greeted().client(Opcode.LOGIN.with("al", "pw", 2)).server(Opcode.SUCCESS.with("al"));
    }

    public TrafficScript.ScriptedConnection loggedIn() {
        return loggingIn()
                .server(
                        newGame(7, false),
                        newGame(8, true),
                        Opcode.NEWUSER.with("bob", "h"),
                        Opcode.NEWUSER.with("al", "h"));
    }

    public TrafficScript.ScriptedConnection watching(int gameId) {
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

    /** Watches a game of two players, who own one of the two countries each. */
    public TrafficScript.ScriptedConnection inGame() {
        return watching(7)
                .server(
                        Opcode.PLAYER.with(0, false, "bob"),
                        Opcode.PLAYER.with(1, true, "tin"),
                        Opcode.COUNTRY.with(0, 0, 5),
                        Opcode.COUNTRY.with(1, 1, 2));
    }
}
