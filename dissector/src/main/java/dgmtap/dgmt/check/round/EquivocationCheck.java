package dgmtap.dgmt.check.round;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.state.peer.TrackedRound;

/** Whether a player sent two peers different Round Data for one round. */
public final class EquivocationCheck implements RoundCheck {
    @Override
    public void check(CheckedMessage checked, TrackedRound round) {
        RoundLog.Entry earlier = round.conflictingVersion();
        if (earlier != null) {
            String field = earlier.moves().equals(round.message().moves()) ? "round_hashes" : "moves";
            String message = round.player().name() + " sent " + checked.recipient() + " a round " + earlier.number()
                    + " with other " + field.replace('_', ' ') + " than the one sent to " + earlier.certainRecipient()
                    + " in " + earlier.moment().packetName();
            checked.add(checked.finding(DgmtRules.EQUIVOCATION, field, message)
                    .citing(earlier.asEvidence("sent to " + earlier.certainRecipient(), field)));
        }
    }
}
