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
            Severity.WARNING,
            "",
            "R-Type: the time stamps of one sender's datagrams do not go back within a level.",
            "Stamp each packet from one steady clock as it is sent. If it is rare, the network may have swapped two.");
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

    private RtypeRules() {}
}
