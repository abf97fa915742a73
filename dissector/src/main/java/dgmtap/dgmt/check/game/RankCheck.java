package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.ReportedResults;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import java.util.List;

/** Whether the players of one game agree on the ranks. The boards do not show who is right, so both are named. */
public final class RankCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Game game = context.game();
        Membership membership = context.client().membership();
        if (context.message() instanceof GameEnd end
                && game != null
                && membership != null
                && membership.isIntact()
                && game.results().hasReportFrom(membership.own().peerId())) {
            List<ReportedResults.Entry> earlier = game.results().all();
            checked.steps().atConclusion(report -> compare(checked, game, end.results(), earlier));
        }
    }

    private static void compare(
            CheckedMessage checked, Game game, List<PlayerResult> results, List<ReportedResults.Entry> earlier) {
        if (game.hasFault() || !isRanking(game, results)) {
            return;
        }
        for (ReportedResults.Entry other : earlier) {
            if (!isRanking(game, other.results())) {
                continue;
            }
            for (int i = 0; i < results.size(); i++) {
                PlayerResult result = results.get(i);
                PlayerResult first = other.resultOf(result.peerId());
                if (first != null && first.rank() != 0 && result.rank() != 0 && first.rank() != result.rank()) {
                    checked.add(conflict(checked.place(), checked.sender(), result, other, first)
                            .at(checked.decoded().rangeOf("results." + i)));
                    return;
                }
            }
        }
    }

    /** Returns the finding for two results of one player that contradict each other. */
    static Finding conflict(
            Place place, String sender, PlayerResult result, ReportedResults.Entry other, PlayerResult first) {
        String message = sender + " reports " + result + ", but " + other.sender() + " reported " + first;
        String culprit = other.sender().equals(sender) ? sender : other.sender() + " or " + sender;
        return Finding.of(DgmtRules.RESULTS_CONFLICT, place, culprit, message)
                .comparing(first, result)
                .citing(new Evidence(
                        "reported by " + other.sender(),
                        other.place(),
                        other.decoded().rangeOf("results." + other.results().indexOf(first))));
    }

    /** Whether the list is sound in itself. One that is not is a finding of its own, and says nothing about others. */
    static boolean isRanking(Game game, List<PlayerResult> results) {
        int lastRank = Math.max(game.players().size(), results.size());
        return results.stream().noneMatch(result -> game.isStranger(result.peerId()) || result.rank() > lastRank)
                && results.stream().mapToInt(PlayerResult::peerId).distinct().count() == results.size();
    }
}
