package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.diagnosis.CounterDiagnosis;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.ReportedResults;
import dgmtap.dgmt.state.game.ScoreHistory;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.finding.Finding;
import dgmtap.protocol.Report;
import dgmtap.text.Words;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Whether the scores in GAME_END are those of the replayed boards or, for a board that is not known, agree with each
 * other. Rounds can lag behind GAME_END, so a report is judged once no link can bring more of them.
 */
public final class ScoreCheck implements ClientMessageCheck, GameCheck {
    /** The most rows that one move clears. A reporter that lacks a player's last move is short by up to this. */
    private static final int MAX_ROWS_PER_MOVE = 4;

    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Game game = context.game();
        if (context.message() instanceof GameEnd && game != null) {
            checked.steps().atConclusion(report -> {
                if (!game.hasOpenStreams()) {
                    check(game, report);
                }
            });
        }
    }

    @Override
    public void check(Game game, Report report) {
        for (ReportedResults.Entry entry : game.results().takeForReview()) {
            if (!game.hasFault() && RankCheck.isRanking(game, entry.results())) {
                IntStream.range(0, entry.results().size())
                        .mapToObj(i -> judge(game, entry, entry.results().get(i))
                                .map(finding -> finding.at(entry.decoded().rangeOf("results." + i + ".score"))))
                        .flatMap(Optional::stream)
                        .findFirst()
                        .ifPresent(report::finding);
            }
        }
    }

    private static Optional<Finding> judge(Game game, ReportedResults.Entry entry, PlayerResult result) {
        Player player = game.find(result.peerId());
        if (player == null) {
            return Optional.empty();
        }
        return isBoardKnown(player, entry)
                ? compareWithBoard(player, entry, result)
                : compareWithOthers(player, entry, result);
    }

    private static boolean isBoardKnown(Player player, ReportedResults.Entry entry) {
        return player.board().isExact()
                && player.log().isCompleteAt(entry.place().moment().nanos());
    }

    private static Optional<Finding> compareWithBoard(Player player, ReportedResults.Entry entry, PlayerResult result) {
        ScoreHistory scores = player.board().scores();
        long lines = scores.atMost();
        // An undetermined rank may come with a score that is not final either.
        long lowest = result.rank() == 0 ? 0 : scores.atLeastAfter(lastRoundCounted(player, entry.reporter()));
        if (lowest <= result.score() && result.score() <= lines) {
            return Optional.empty();
        }
        String message = "GAME_END from " + entry.sender() + " gives " + player.name() + " the score " + result.score()
                + ", but " + player.name() + "'s moves cleared " + Words.count(lines, "row")
                + (CounterDiagnosis.isLittleEndian(result.score(), lines)
                        ? ": "
                                + CounterDiagnosis.findSlip(result.score(), lines)
                                        .orElseThrow()
                        : "");
        return Optional.of(Finding.of(GameRules.WRONG_SCORE, entry.place(), entry.sender(), message)
                .comparing(lines, result.score())
                .citing(player.log().movesBefore(Long.MAX_VALUE, player.name() + "'s last move")));
    }

    /**
     * Returns the last round of a player that the reporter must have counted, or -1. The game lasted at least until
     * each player's last move, and the reporter's hashes in that round show what it had received by then.
     */
    private static long lastRoundCounted(Player player, Player reporter) {
        long end = player.game().players().stream()
                .mapToLong(each -> each.board().lastMoveRound())
                .min()
                .orElse(-1);
        if (player == reporter) {
            return end;
        }
        return reporter.log().versionsOf(end).stream()
                .flatMap(entry -> entry.hashes().stream())
                .flatMap(hash -> Stream.ofNullable(player.log().withHash(hash.hash())))
                .mapToLong(received -> Math.min(received.number(), end))
                .min()
                .orElse(-1);
    }

    private static Optional<Finding> compareWithOthers(
            Player player, ReportedResults.Entry entry, PlayerResult result) {
        for (ReportedResults.Entry other : player.game().results().all()) {
            if (other.reporter() == entry.reporter() || result.rank() == 0) {
                break;
            }
            PlayerResult first = other.resultOf(result.peerId());
            // Different ranks are a finding already.
            if (first != null
                    && first.rank() == result.rank()
                    && !isBoardKnown(player, other)
                    && !mayLag(other, first, result)
                    && !mayLag(entry, result, first)) {
                return Optional.of(RankCheck.conflict(entry.place(), entry.sender(), result, other, first));
            }
        }
        return Optional.empty();
    }

    /** Whether a report's score equals another's, or falls short of it by a move that may have been under way. */
    private static boolean mayLag(ReportedResults.Entry entry, PlayerResult result, PlayerResult other) {
        long shortfall = other.score() - result.score();
        return shortfall >= 0 && shortfall <= (entry.reporter().peerId() == result.peerId() ? 0 : MAX_ROWS_PER_MOVE);
    }
}
