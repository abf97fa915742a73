package dgmtap.reference.dgmt.peer.game;

import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a game ended, as far as this peer can tell.
 *
 * @param report what GAME_END says
 * @param description the same in words, with the reasons if ranks are undetermined
 * @param failure why no game took place; null if one did
 */
public record GameOutcome(
        GameEnd report, String description, @Nullable String failure) {
    /** An opponent that disconnects before this round counts as not having played, and not as having lost. */
    static final int OPENING_ROUNDS = 10;

    /**
     * Ranks the players, unless something casts doubt on the ranks.
     *
     * @param gameReasons reasons not to rank that concern the whole game rather than one opponent
     * @param roundLimit an opponent that has sent this round has played on past the end
     */
    static GameOutcome of(
            Standing own, Collection<OpponentState> opponents, List<String> gameReasons, long roundLimit) {
        String failure = failure(own, opponents);
        // If every opponent has left or was dropped, no other report can contradict this one, and this player wins.
        boolean winsAlone = opponents.stream().allMatch(each -> each.isUnranked && each.isFullyReplayed());
        List<String> reasonsNotToRank = new ArrayList<>();
        if (failure != null) {
            reasonsNotToRank.add("no game was played");
        } else if (!winsAlone) {
            reasonsNotToRank.addAll(gameReasons);
            opponents.forEach(each -> addReasonNotToRank(reasonsNotToRank, each, roundLimit));
        }
        List<Standing> standings = new ArrayList<>();
        standings.add(reasonsNotToRank.isEmpty() ? own : own.unranked());
        for (OpponentState each : opponents) {
            standings.add(new Standing(
                    each.peerId(),
                    each.member.name(),
                    each.rounds.lastNumber(),
                    each.lines(),
                    each.isFullyReplayed(),
                    reasonsNotToRank.isEmpty() && !winsAlone));
        }
        String description = "the game is over after " + Words.count(own.lastRound() + 1, "round") + ": "
                + Standing.describe(standings)
                + (reasonsNotToRank.isEmpty()
                        ? ""
                        : "; ranks are undetermined, because " + String.join(", and ", reasonsNotToRank));
        return new GameOutcome(Standing.results(standings), description, failure);
    }

    private static void addReasonNotToRank(List<String> reasonsNotToRank, OpponentState opponent, long roundLimit) {
        String name = opponent.member.name();
        if (!opponent.isFullyReplayed()) {
            reasonsNotToRank.add(name + "'s board could not be followed");
        } else if (opponent.isUnranked) {
            // Others may have seen more of this player, and would rank everyone otherwise.
            reasonsNotToRank.add(name + (opponent.member.isDropped() ? " was dropped" : " left in mid-game"));
        } else if (opponent.replay.hasRestarted()) {
            reasonsNotToRank.add(name + " topped out and started again");
        } else if (opponent.rounds.lastNumber() >= roundLimit) {
            reasonsNotToRank.add(name + " played on");
        }
    }

    private static @Nullable String failure(Standing own, Collection<OpponentState> opponents) {
        if (!opponents.isEmpty() && opponents.stream().allMatch(GameOutcome::hasNotPlayed)) {
            return opponents.stream()
                    .map(GameOutcome::describeNoPlay)
                    .collect(Collectors.joining(", and ", "no game was played: ", ""));
        }
        return own.lastRound() < 0 ? "no game was played: it ended before this player's first round" : null;
    }

    private static boolean hasNotPlayed(OpponentState opponent) {
        boolean hasHungUp = opponent.isUnranked && !opponent.member.isDropped();
        return opponent.rounds.lastNumber() < (hasHungUp ? OPENING_ROUNDS : 0);
    }

    private static String describeNoPlay(OpponentState opponent) {
        String name = opponent.member.name();
        long roundCount = opponent.rounds.lastNumber() + 1;
        if (opponent.member.isDropped()) {
            return name + " was dropped before it sent a valid round";
        } else if (roundCount > 0) {
            return name + " hung up after " + Words.count(roundCount, "round");
        }
        return name + (opponent.isGone ? " left before its first round" : " sent no round");
    }
}
