package dgmtap.rtype;

import dgmtap.finding.Rule;
import dgmtap.finding.Severity;

/** The finding codes of R-Type. */
final class RtypeRules {
    static final Rule LOGIN_GRAMMAR = new Rule(
            "login-grammar",
            Severity.ERROR,
            "",
            "R-Type: a server accepts only logins of up to 11 letters, digits and"
                    + " underscores that do not begin with a digit.",
            "Check the login against the grammar, and answer with an error.");
    static final Rule ROOM_LIMIT = new Rule(
            "room-limit",
            Severity.ERROR,
            "",
            "R-Type: a server has at most ten rooms, and a room at most four players.",
            "Refuse a fifth player with an error, and keep no more than ten rooms.");
    static final Rule FILE_SIZE = new Rule(
            "file-size",
            Severity.ERROR,
            "",
            "R-Type: a file has as many bytes as its offer announced.",
            "Read the file in binary mode, send its last, shorter block too, and only then the empty one.");
    static final Rule TIME_STAMP_ORDER = new Rule(
            "time-stamp-order",
            Severity.NOTE,
            "",
            "R-Type: a datagram has an earlier time stamp than the one before it. UDP may have swapped them.",
            "If it happens on a network that keeps the order, stamp each packet from one steady clock as it is sent.");
    static final Rule WRONG_TRANSPORT = new Rule(
            "wrong-transport",
            Severity.WARNING,
            "",
            "R-Type: game packets go over UDP, except those for leaving, game over"
                    + " and level over. All others go over TCP.",
            "Send the packet on the other socket, where its receiver expects it.");
    static final Rule UNKNOWN_OBJECT = new Rule(
            "unknown-object",
            Severity.NOTE,
            "",
            "R-Type: an object is changed or destroyed whose creation was not seen. UDP may have lost that.",
            "If it happens without packet loss, send the creation first.");
    static final Rule TABLE_FORM = new Rule(
            "table-form",
            Severity.NOTE,
            "",
            "R-Type: the packet has the header of the specification's table, where its prose gives another.",
            "Agree on one with the other side. The prose's is the only one that is never ambiguous.");
    static final Rule BYTE_ORDER = new Rule(
            "byte-order",
            Severity.NOTE,
            "",
            "R-Type: a number makes sense only in the other byte order. The"
                    + " specification names none, so this connection's"
                    + " numbers are not judged.",
            "Pass the other value of --byte-order.");

    static final Rule LOGIN_TAKEN = new Rule(
            "login-taken",
            Severity.ERROR,
            "",
            "R-Type: no two clients of a server have the same login at once.",
            "Look the login up among the connected clients, and answer with an error if it is there.");

    static final Rule ROOM_STATE = new Rule(
            "room-state",
            Severity.ERROR,
            "",
            "R-Type: only a room's members can be ready or leave it. Its game is prepared when all"
                    + " are ready, and starts"
                    + " when all have sent START. From then on nobody joins, and nobody takes readiness back.",
            "Keep the state of each room and of each member, and answer with an error what that state forbids.");

    static final Rule ROOM_REPORT = new Rule(
            "room-report",
            Severity.ERROR,
            "",
            "R-Type: what the server says about a room and its members agrees with the joins and"
                    + " leaves that it granted.",
            "Update the room at each join, leave and disconnection, and answer from the room that the request names.");

    static final Rule PLAYER_ID = new Rule(
            "player-id",
            Severity.ERROR,
            "",
            "R-Type: each player of a game has an ID of its own, and moves, shoots and leaves under that ID.",
            "In a client, keep the ID from the PLAYER_INFO that has its own login. In a server, number the players.");

    static final Rule OBJECT_ID = new Rule(
            "object-id",
            Severity.ERROR,
            "",
            "R-Type: each object has an ID of its own, and the IDs 0 to 3 are reserved for the players.",
            "Take the IDs of enemies, bullets and bonuses from one counter that starts at 4.");

    static final Rule EXTRA_SUB_TYPE = new Rule(
            "extra-sub-type",
            Severity.NOTE,
            "",
            "R-Type: a packet has a sub-type that the specification does not list. It allows more,"
                    + " and gives no layout.",
            "Check that the other side knows this sub-type too.");

    private RtypeRules() {}
}
