package dgmtap.dgmt.check.round;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.diagnosis.CounterDiagnosis;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.TrackedRound;
import dgmtap.finding.Finding;

/** Whether round numbers start at 0 and grow by 1, and go back to 0 only for a game that the server loaded. */
public final class RoundSequenceCheck implements RoundCheck {
    @Override
    public void check(CheckedMessage checked, TrackedRound round) {
        if (round.isOutOfOrder()) {
            checked.add(outOfOrder(checked, round, round.previousNumber()));
        } else if (round.isTrusted() && round.restartedAfter() >= 0) {
            Membership membership = round.authorMembership();
            if (membership != null && membership.hasBegunAny()) {
                checked.addUnlessGap(membership.client(), outOfOrder(checked, round, round.restartedAfter()));
            }
        }
    }

    private static Finding outOfOrder(CheckedMessage checked, TrackedRound round, long previous) {
        long number = round.message().number();
        String message = checked.title() + " has round number " + number
                + (previous < 0 ? ", but a game starts at 0" : " after round " + previous)
                + (round.continuesEarlierGame()
                        ? ": it goes on counting from the game before; set the round number to 0 at BEGIN_GAME"
                        : CounterDiagnosis.findSlip(number, previous + 1)
                                .map(slip -> ": " + slip)
                                .orElse(""));
        return checked.finding(DgmtRules.ROUND_SEQUENCE, "round_number", message)
                .comparing(previous + 1, number)
                .citing(round.player().log().evidenceOf(previous, "round " + previous, "round_number"));
    }
}
