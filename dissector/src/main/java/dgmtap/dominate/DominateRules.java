package dgmtap.dominate;

import dgmtap.finding.Rule;
import dgmtap.finding.Severity;

/** The finding codes of Dominate. */
final class DominateRules {
    static final Rule UNKNOWN_REFERENCE = new Rule(
            "unknown-reference",
            Severity.ERROR,
            "",
            "Dominate: a user, game, player, continent or country is announced on a connection before a message there"
                    + " refers to it, and its state changes no more after its end.",
            "Send NEWUSER, NEWGAME, PLAYER, CONTINENTMAP or COUNTRYMAP first, also to a client that logs in later.");

    static final Rule ANNOUNCED_TWICE = new Rule(
            "announced-twice",
            Severity.ERROR,
            "",
            "Dominate: a user is announced once for each logon, and no two games, continents or countries share an ID.",
            "Send USER or GAME for a change. Leave a client out of broadcasts until it has had the initial lists.");

    static final Rule LOGIN_REPLY = new Rule(
            "login-reply",
            Severity.ERROR,
            "",
            "Dominate: a LOGIN gets UPGRADE if its version is not 2, and only then. SUCCESS gives a"
                    + " nickname that has no"
                    + " spaces, and that nobody else is logged on with.",
            "Compare the version first. Then repair the nickname, and look it up among the users who are logged on.");

    static final Rule CONTRADICTION = new Rule(
            "game-contradiction",
            Severity.ERROR,
            "",
            "Dominate: what the server says of a game agrees with itself. An attack goes to a"
                    + " neighbour, DICE and TAKE fit"
                    + " their ATTACK, a player holds at most five cards, and a user plays or watches but not both.",
            "Build each message from the game's current state, and check the order of its parameters.");

    static final Rule GAME_OPTION = new Rule(
            "game-option",
            Severity.NOTE,
            "",
            "Dominate: DECIDE is sent in a place-before-attack game. The specification describes it"
                    + " only for other games.",
            "Begin a turn of such a game with PLACE.");

    private DominateRules() {}
}
