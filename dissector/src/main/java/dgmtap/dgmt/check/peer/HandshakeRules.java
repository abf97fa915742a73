package dgmtap.dgmt.check.peer;

import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import java.util.List;

/** The finding codes about what a peer must put into a handshake, and what it must reject. */
public final class HandshakeRules {
    static final Rule CHALLENGE_NOT_RANDOM = new Rule(
            "challenge-not-random",
            Severity.WARNING,
            "4.1",
            "A challenge is a random number of 8 bytes. One below 65,536 is a constant or a counter, so a recorded"
                    + " answer to it can be played back.",
            "Draw 8 new random bytes for each connection.");

    static final Rule INVALID_SIGNATURE_ACCEPTED = new Rule(
            "invalid-signature-accepted",
            Severity.WARNING,
            "4.1",
            "A peer closes the link on a handshake message whose signature is invalid.",
            "Verify the signature with the key that the server announced, before you send anything more.");

    public static final List<Rule> ALL = List.of(CHALLENGE_NOT_RANDOM, INVALID_SIGNATURE_ACCEPTED);

    private HandshakeRules() {}
}
