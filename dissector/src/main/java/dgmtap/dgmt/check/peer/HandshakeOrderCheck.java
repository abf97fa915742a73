package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.finding.CommonRules;

/** Whether the steps of a handshake come in order, from the right end, and before any other message. */
public final class HandshakeOrderCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        HandshakeStep.Disorder disorder = step.disorder();
        if (disorder == null) {
            return;
        }
        String when = switch (disorder) {
            case BEFORE_COMPLETION -> "before the handshake is complete";
            case REPEATED -> "a second time";
            case REQUEST_FROM_ACCEPTOR -> "from the peer that was dialled";
            case WITHOUT_REQUEST -> "without a CONNECTION_REQUEST to answer";
            case WITHOUT_ACCEPTANCE -> "without a CONNECTION_ACCEPTED to answer";
            case ACKNOWLEDGED_FOR_ACCEPTED -> "in answer to the request: the listener's step has type 0x01, not 0x02";
            case ACCEPTED_FOR_ACKNOWLEDGED -> "as the third step: the dialler's last step has type 0x02, not 0x01";
        };
        String message = checked.outer().typeName() + " from " + checked.sender() + " comes " + when;
        checked.add(checked.finding(CommonRules.OUT_OF_STATE, "type", message)
                .blaming(checked.sender())
                .inSection("4.1")
                .citing(step.previous()));
    }
}
