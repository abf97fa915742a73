package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.finding.Evidence;
import org.jspecify.annotations.Nullable;

/** Whether the server accepted a START_GAME from a client that did not create the lobby. */
public final class StartGameCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Client client = context.client();
        if (!(context.message() instanceof GameStarting starting)
                || starting.isRefusal()
                || context.request() == null
                || !context.isSpecified()
                || !client.isTracked()
                || !client.isLoggedIn()
                || client.created() != null
                || client.isEnteringOrLeavingLobby(checked.moment())) {
            return;
        }
        Membership membership = client.membership();
        Member creator = membership == null ? null : membership.lobby().creator();
        if (membership == null) {
            report(checked, "who is in no lobby", null);
        } else if (creator != null && creator != membership.own()) {
            // The lobby may pass to another member when its creator leaves, and the notice of that may come later.
            Membership theirs = creator.membership();
            boolean isSeenToStay = creator.isPresent()
                    && theirs != null
                    && theirs.isIntact()
                    && theirs.client().isTracked()
                    && !theirs.isLeaving();
            checked.steps().atConclusion(() -> isSeenToStay || !creator.isPresent(), report -> {
                if (isSeenToStay ? creator.wasPresentAt(checked.moment()) : creator.staysAfter(checked.moment())) {
                    report(checked, "although " + creator.name() + " created the lobby", creator.introduction());
                }
            });
        }
    }

    private static void report(CheckedMessage checked, String reason, @Nullable Evidence evidence) {
        String message = checked.sender() + " granted START_GAME from " + checked.recipient() + ", " + reason;
        checked.add(checked.finding(DgmtRules.SHOULD_REFUSE, "answer", message)
                .comparing("a refusal, or a close", "success")
                .citing(evidence));
    }
}
