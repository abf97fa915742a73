package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;

/** Whether a peer uses each challenge with one other peer only. */
public final class ChallengeCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        if (step.reusesChallenge()) {
            String field =
                    checked.message() instanceof ConnectionRequest ? "initiating_challenge" : "listening_challenge";
            checked.addFinding(
                    DgmtRules.CHALLENGE_REUSE, field, checked.title() + " has the challenge that it gave another peer");
        }
    }
}
