package dgmtap.dgmt.check;

import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import java.util.List;

/** Further finding codes for what clients and servers say about lobbies. */
public final class LobbyRules {
    public static final Rule WRONGLY_REFUSED = new Rule(
            "wrongly-refused",
            Severity.ERROR,
            "3.3, 3.4, 3.5, 3.7",
            "The reason that a server gives for a refusal is true. Most passwords are known only with --server-key.",
            "Check the test behind this answer, and that the answer has the number that the specification gives it.");
    public static final Rule WRONG_LOGIN = new Rule(
            "wrong-login",
            Severity.ERROR,
            "3.4",
            "A login succeeds only with the account's password, and its answer has the account's display name."
                    + " Passwords can be judged only with --server-key.",
            "Store the decrypted password and the display name at CREATE_USER, and look both up at LOGIN.");
    public static final Rule SESSION_ID_PREDICTABLE = new Rule(
            "session-id-predictable",
            Severity.WARNING,
            "3.5",
            "A session ID cannot be predicted. Otherwise signed messages from one lobby can be played back in another.",
            "Draw 8 new bytes from a secure random source for each lobby.");
    public static final Rule ADDRESS_REVERSED = new Rule(
            "address-reversed",
            Severity.WARNING,
            "3.7",
            "The IP address in JOIN_LOBBY is in network byte order.",
            "Write the four numbers in the order in which they are read: 192.0.2.1 is c0 00 02 01.");

    public static final List<Rule> ALL =
            List.of(WRONGLY_REFUSED, WRONG_LOGIN, SESSION_ID_PREDICTABLE, ADDRESS_REVERSED);

    private LobbyRules() {}
}
