package dgmtap.dgmt.check.round;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.TrackedRound;
import dgmtap.finding.CommonRules;

/** Whether a player waits for BEGIN_GAME before it sends rounds. */
public final class EarlyRoundCheck implements RoundCheck {
    @Override
    public void check(CheckedMessage checked, TrackedRound round) {
        if (round.isTrusted() && !round.isOutOfOrder() && round.isBeforeBeginGame()) {
            String message = checked.title() + " comes before the server sent it BEGIN_GAME";
            Membership membership = requireNonNull(round.authorMembership());
            checked.addUnlessGap(
                    membership.client(),
                    checked.finding(CommonRules.OUT_OF_STATE, "type", message).citing(membership.latestStep()));
        }
    }
}
