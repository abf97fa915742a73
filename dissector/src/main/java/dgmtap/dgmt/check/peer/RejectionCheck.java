package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.peer.HandshakeFault;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.LinkIdentity;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import java.util.Optional;

/** Whether a peer closes the link, rather than go on, after a handshake message that it has to reject. */
public final class RejectionCheck implements PeerMessageCheck {
    @Override
    public void check(CheckedMessage checked, LinkIdentity link, LinkEnd sender) {
        LinkEnd other = link.opposite(sender);
        if (checked.outer().message() instanceof KeepAlive || !other.takeUnansweredStep()) {
            return;
        }
        // The signature of the step that this message answers has been verified by the time that this one concludes.
        checked.steps().atConclusion(report -> {
            HandshakeFault fault = other.takeHandshakeFault(checked);
            if (fault != null) {
                Finding finding = finding(checked, fault);
                link.peers()
                        .postponed()
                        .add(
                                checked.moment(),
                                () -> Optional.of(finding)
                                        .filter(any -> fault.isEvident().getAsBoolean()));
            }
        });
    }

    private static Finding finding(CheckedMessage checked, HandshakeFault fault) {
        String sent = checked.outer().typeName();
        String message = checked.sender() + " goes on with " + sent + ", although " + fault.title() + ", in "
                + fault.place().moment().packetName() + ", " + fault.problem() + "; close the link instead";
        Rule rule = fault.isInSignature() ? HandshakeRules.INVALID_SIGNATURE_ACCEPTED : DgmtRules.HANDSHAKE_MISMATCH;
        return Finding.of(rule, checked.place(), checked.sender(), message)
                .about("not rejected")
                .comparing("a close", sent)
                .citing("the faulty step", fault.place());
    }
}
