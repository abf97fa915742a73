package dgmtap.dgmt.check.round;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.TrackedRound;
import dgmtap.finding.Finding;

/** Whether round numbers start at 0 and grow by 1, and go back to 0 only for a game that the server loaded. */
public final class RoundSequenceCheck implements RoundCheck {
    @Override
    public void check(CheckedMessage checked, TrackedRound round) {
        if (round.isOutOfOrder()) {
            checked.add(outOfOrder(checked, round.message().number(), round.previousNumber()));
        } else if (round.isTrusted() && round.restartedAfter() >= 0) {
            Membership membership = round.authorMembership();
            if (membership != null && membership.hasBegunAny()) {
                checked.addUnlessGap(membership.client(), outOfOrder(checked, 0, round.restartedAfter()));
            }
        }
    }

    private static Finding outOfOrder(CheckedMessage checked, long number, long previous) {
        String message = checked.title() + " has round number " + number
                + (previous < 0 ? ", but a game starts at 0" : " after round " + previous)
                + (Integer.reverseBytes((int) number) == previous + 1 ? ": it is little-endian" : "");
        return checked.finding(DgmtRules.ROUND_SEQUENCE, "round_number", message)
                .comparing(previous + 1, number);
    }
}
