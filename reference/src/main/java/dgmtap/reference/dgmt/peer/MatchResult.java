package dgmtap.reference.dgmt.peer;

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
record MatchResult(
        GameEnd report, String description, @Nullable String failure) {
    /** An opponent that hangs up before this round has refused to play, rather than given up. */
    static final int OPENING_ROUNDS = 10;

    /**
     * Ranks the players, unless something casts doubt on the ranks.
     *
     * @param gameDoubts reasons not to rank that concern the whole game rather than one opponent
     * @param roundLimit an opponent that has sent this round has played on past the end
     */
    static MatchResult of(Standing own, Collection<Opponent> opponents, List<String> gameDoubts, long roundLimit) {
        String failure = failure(own, opponents);
        // With nobody left to disagree, the one who remains has won.
        boolean winsAlone = opponents.stream().allMatch(each -> each.isUnranked && each.isBoardFollowed());
        List<String> doubts = new ArrayList<>();
        if (failure != null) {
            doubts.add("no game was played");
        } else if (!winsAlone) {
            doubts.addAll(gameDoubts);
            opponents.forEach(each -> addDoubt(doubts, each, roundLimit));
        }
        List<Standing> standings = new ArrayList<>();
        standings.add(doubts.isEmpty() ? own : own.unranked());
        for (Opponent each : opponents) {
            standings.add(new Standing(
                    each.peerId(),
                    each.fellow.name(),
                    each.history.lastNumber(),
                    each.lines(),
                    each.isBoardFollowed(),
                    doubts.isEmpty() && !winsAlone));
        }
        String description = "the game is over after " + Words.count(own.lastRound() + 1, "round") + ": "
                + Standing.describe(standings)
                + (doubts.isEmpty() ? "" : "; ranks are undetermined, because " + String.join(", and ", doubts));
        return new MatchResult(Standing.results(standings), description, failure);
    }

    private static void addDoubt(List<String> doubts, Opponent opponent, long roundLimit) {
        String name = opponent.fellow.name();
        if (!opponent.isBoardFollowed()) {
            doubts.add(name + "'s board could not be followed");
        } else if (opponent.isUnranked) {
            // Others may have seen more of this player, and would rank everyone otherwise.
            doubts.add(name + (opponent.fellow.isDropped ? " was dropped" : " left in mid-game"));
        } else if (opponent.replay.hasRestarted()) {
            doubts.add(name + " topped out and started again");
        } else if (opponent.history.lastNumber() >= roundLimit) {
            doubts.add(name + " played on");
        }
    }

    private static @Nullable String failure(Standing own, Collection<Opponent> opponents) {
        if (!opponents.isEmpty() && opponents.stream().allMatch(MatchResult::hasNotPlayed)) {
            return opponents.stream()
                    .map(MatchResult::absence)
                    .collect(Collectors.joining(", and ", "no game was played: ", ""));
        }
        return own.lastRound() < 0 ? "no game was played: it ended before this player's first round" : null;
    }

    private static boolean hasNotPlayed(Opponent opponent) {
        boolean hasHungUp = opponent.isUnranked && !opponent.fellow.isDropped;
        return opponent.history.lastNumber() < (hasHungUp ? OPENING_ROUNDS : 0);
    }

    private static String absence(Opponent opponent) {
        String name = opponent.fellow.name();
        long roundCount = opponent.history.lastNumber() + 1;
        if (opponent.fellow.isDropped) {
            return name + " was dropped before it sent a valid round";
        } else if (roundCount > 0) {
            return name + " hung up after " + Words.count(roundCount, "round");
        }
        return name + (opponent.isGone ? " left before its first round" : " sent no round");
    }
}
