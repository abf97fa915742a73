package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.stream.Side;
import org.jspecify.annotations.Nullable;

/** Whether the right one of two peers dialled: the one that joined last in 1.2, and first in 1.1. */
public final class DiallerCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        boolean dials = checked.message() instanceof ConnectionRequest
                || step.sender() == step.link().end(Side.INITIATOR);
        if (dials && !step.isMisaddressed()) {
            checkDialler(checked, step.sender(), step.listener());
        }
    }

    private static void checkDialler(CheckedMessage checked, LinkEnd sender, @Nullable Member listener) {
        Member caller = sender.presumed();
        if (caller == null || listener == null || caller.lobby() != listener.lobby()) {
            return;
        }
        boolean legacy = checked.revision().isLegacy();
        if (legacy ? caller.joinedAfter(listener) : listener.joinedAfter(caller)) {
            String message = caller.name() + " dialled " + listener.name() + ", but " + listener.name() + " joined "
                    + (legacy ? "first" : "last") + " and so must dial";
            checked.add(checked.finding(DgmtRules.WRONG_DIALLER, "", message).inSection("4"));
        }
    }
}
