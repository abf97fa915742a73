package dgmtap.dgmt.check.round;

import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundStatistics;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Report;

/** Whether a player sends a round about every 100 ms. */
public final class RoundPaceCheck implements PlayerCheck {
    private static final int MIN_ROUNDS = 50;
    private static final double ROUND_MILLIS = 100;

    @Override
    public void check(Player player, Report report) {
        RoundStatistics rounds = player.statistics();
        Place last = rounds.last().place();
        long span = rounds.last().number() - rounds.first().number();
        double millis = last.moment().since(rounds.first().place().moment()).toMillis() / (double) span;
        if (rounds.roundCount() >= MIN_ROUNDS
                && span < 2 * rounds.roundCount()
                && Math.abs(millis - ROUND_MILLIS) > ROUND_MILLIS / 4) {
            String message =
                    player.name() + " sends a round every " + Math.round(millis) + " ms, rather than every 100";
            report.finding(Finding.of(DgmtRules.ROUND_TIMING, rounds.first().place(), null, message)
                    .about(player.name())
                    .citing("the last round", last));
        }
    }
}
