package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.text.Words;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Whether a GAME_END follows a game that has begun, and lists each of its players once with a possible rank. */
public final class ResultListCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Game game = context.game();
        Membership membership = context.client().membership();
        if (!(context.message() instanceof GameEnd end)
                || game == null
                || membership == null
                || !membership.isIntact()) {
            return;
        }
        Optional<Finding> finding;
        if (game.results().hasReportFrom(membership.own().peerId())) {
            finding = findWrongEntry(checked, game, end.results());
            if (finding.isEmpty()) {
                checkNobodyIsLeftOut(checked, game, membership, end.results());
            }
        } else {
            finding = findEarlyRanks(checked, membership, end.results());
        }
        finding.ifPresent(each -> checked.addUnlessGap(context.client(), each.citing(membership.latestStep())));
    }

    /** A client may give up on a game that is still loading, but then nobody has a rank. */
    private static Optional<Finding> findEarlyRanks(
            CheckedMessage checked, Membership membership, List<PlayerResult> results) {
        if (membership.hasBegunAny() || results.stream().allMatch(result -> result.rank() == 0)) {
            return Optional.empty();
        }
        String message = checked.title() + " ranks the players before the server sent it BEGIN_GAME";
        return Optional.of(checked.finding(CommonRules.OUT_OF_STATE, "type", message));
    }

    private static Optional<Finding> findWrongEntry(CheckedMessage checked, Game game, List<PlayerResult> results) {
        BitSet listed = new BitSet();
        int playerCount = game.players().size();
        for (int i = 0; i < results.size(); i++) {
            PlayerResult result = results.get(i);
            String path = "results." + i;
            String start = checked.title() + " lists peer " + result.peerId();
            if (game.isStranger(result.peerId())) {
                return Optional.of(
                        checked.finding(GameRules.UNKNOWN_PLAYER, path + ".peer_id", start + ", who is not in the game")
                                .comparing("one of " + game.playerIds(), result.peerId()));
            } else if (listed.get(result.peerId())) {
                return Optional.of(checked.finding(GameRules.INVALID_RESULTS, path + ".peer_id", start + " twice"));
            } else if (result.rank() > Math.max(playerCount, results.size())) {
                String message = start + " with rank " + result.rank() + ", but the game has "
                        + Words.count(playerCount, "player");
                return Optional.of(checked.finding(GameRules.INVALID_RESULTS, path + ".rank", message)
                        .comparing("0 to " + playerCount, result.rank()));
            }
            listed.set(result.peerId());
        }
        return Optional.empty();
    }

    /**
     * The reporter may notice that a player has gone before the server tells it, so this waits for such a notice. A
     * list of one is accepted, since the specification can be read as having each client report a single result.
     */
    private static void checkNobodyIsLeftOut(
            CheckedMessage checked, Game game, Membership membership, List<PlayerResult> results) {
        List<Member> unlisted = membership.knownMembers().stream()
                .filter(member -> game.hasMember(member)
                        && results.stream().noneMatch(result -> result.peerId() == member.peerId()))
                .toList();
        if (unlisted.isEmpty() || results.size() == 1) {
            return;
        }
        Predicate<Member> hasReported = member -> game.results().hasReportFrom(member.peerId());
        checked.steps()
                .atConclusion(
                        () -> unlisted.stream().anyMatch(hasReported),
                        report -> unlisted.stream()
                                .filter(hasReported)
                                .findFirst()
                                .ifPresent(member -> checked.add(checked.finding(
                                                GameRules.INVALID_RESULTS,
                                                "results_size",
                                                checked.title() + " has no result for " + member.name() + ", peer "
                                                        + member.peerId() + ", who played until the end")
                                        .citing(member.introduction()))));
    }
}
