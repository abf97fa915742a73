package dgmtap.dgmt.check.round;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundStatistics;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.protocol.Report;
import dgmtap.text.Words;

/** Whether a player, over a whole game, gives hashes for the peers whose rounds it receives. */
public final class UnfilledHashCheck implements PlayerCheck {
    private static final int MIN_UNFILLED_ROUNDS = 50;

    @Override
    public void check(Player player, Report report) {
        RoundStatistics rounds = player.statistics();
        if (!rounds.listsHashes()) {
            String message = player.name() + " sent " + Words.count(rounds.roundCount(), "round")
                    + ", all with an empty array of hashes";
            report.finding(
                    finding(player, rounds.first(), DgmtRules.ROUND_HASHES_MISSING, "round_hashes_size", message));
            return;
        }
        rounds.neverFilledCounts().forEach((peerId, count) -> {
            Player named = requireNonNull(player.game().find(peerId));
            if (count >= MIN_UNFILLED_ROUNDS && !named.hasFaultyRound()) {
                String message = player.name() + " received rounds from " + named.name()
                        + ", but gave zeros or nothing as their hash in " + Words.count(count, "round");
                report.finding(finding(
                                player,
                                rounds.firstUnfilled(peerId),
                                DgmtRules.ROUND_HASH_UNFILLED,
                                "round_hashes",
                                message)
                        .citing(
                                named.name() + "'s first round",
                                named.statistics().roundCount() == 0
                                        ? null
                                        : named.statistics().first().place()));
            }
        });
    }

    private static Finding finding(
            Player player, RoundStatistics.Sample first, Rule rule, String field, String message) {

        return Finding.of(rule, first.place(), player.name(), message).at(first.rangeOf(field));
    }
}
