package dgmtap.dgmt.check.game;

import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.state.game.RoundStatistics;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Report;
import dgmtap.stream.Moment;
import java.time.Duration;

/** Whether each player that was told to begin sends rounds, for as long as it is in the game. */
public final class MissingRoundsCheck implements GameCheck {
    private static final int MIN_MISSING_ROUNDS = 50;
    private static final Duration MIN_SILENCE = Duration.ofSeconds(5);

    @Override
    public void check(Game game, Report report) {
        if (game.hasFault()) {
            // A player may stop once it has caught another cheating, or if the pieces differ.
            return;
        }
        for (Player player : game.players()) {
            RoundLog.Entry last = player.log().last();
            Moment since = last == null ? player.begunAt() : last.moment();
            long next = last == null ? 0 : last.number() + 1;
            if (since != null && isSilentInGame(player, since)) {
                game.players().stream()
                        .filter(other -> other.hasSentTo(player) && lastRoundOf(other) >= next + MIN_MISSING_ROUNDS)
                        .findFirst()
                        .ifPresent(other -> report.finding(finding(player, next, other)));
            }
        }
    }

    /** Whether the capture shows that the player sent no round for a while, though it could have played on. */
    private static boolean isSilentInGame(Player player, Moment since) {
        Moment until = since.at(since.nanos() + MIN_SILENCE.toNanos());
        Membership membership = player.membership();
        return membership != null
                && membership.client().isTracked()
                && membership.client().unconfirmedFindings().isCompleteAfter(until)
                && membership.own().isKnownAt(until)
                && player.log().isCompleteAt(until.nanos())
                && !player.board().mayHaveLost()
                && player.board().nextPieceNumber() < player.pieces().firstMissing()
                && player.game().results().all().stream()
                        .noneMatch(entry -> entry.reporter() == player
                                && entry.place().moment().nanos() <= until.nanos());
    }

    private static long lastRoundOf(Player player) {
        RoundStatistics rounds = player.statistics();
        return rounds.roundCount() == 0 ? -1 : Math.min(rounds.last().number(), rounds.roundCount() - 1);
    }

    private static Finding finding(Player player, long next, Player other) {
        String message = player.name()
                + (next == 0
                        ? " was sent BEGIN_GAME, but sent no ROUND"
                        : " had not lost, but sent no ROUND after round " + (next - 1))
                + ", while " + other.name() + " went on to round " + lastRoundOf(other);
        // The silence begins after the player's last round, or else when the other player begins to send.
        RoundLog.Entry last = player.log().last();
        Place start = last == null
                ? other.statistics().first().place()
                : last.reference().place();
        return Finding.of(GameRules.ROUNDS_MISSING, start, player.name(), message)
                .comparing("round " + next, "nothing")
                .citing(
                        other.name() + "'s last round",
                        other.statistics().last().place());
    }
}
