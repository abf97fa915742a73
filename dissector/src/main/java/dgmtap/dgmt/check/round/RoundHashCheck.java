package dgmtap.dgmt.check.round;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.diagnosis.RoundHashDiagnosis;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.GameRegistry;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.peer.TrackedRound;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.protocol.HashCounts;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Whether each hash in a ROUND is that of a round of the peer that it names. It also counts the hashes. */
public final class RoundHashCheck implements RoundCheck {

    private static final int MAX_GAMES_SEARCHED = 16;

    private static final int MAX_DIAGNOSES = 16;
    /** By this round, every player has received a round of the game from every other. */
    private static final int MAX_LEFT_OVER_ROUNDS = 50;

    /** A peer's rounds reach all its links within this time of each other. */
    private static final Duration SPREAD = Duration.ofSeconds(1);

    private final GameRegistry games;

    public RoundHashCheck(GameRegistry games) {
        this.games = games;
    }

    @Override
    public void check(CheckedMessage checked, TrackedRound round) {
        Player author = round.player();
        List<RoundHash> hashes = round.message().hashes();
        int unmatched = 0;
        int mismatched = 0;
        for (int i = round.nextUnmatchedHash(0); i >= 0; i = round.nextUnmatchedHash(i + 1)) {
            unmatched++;
            Player named = author.game().find(hashes.get(i).peerId());
            if (round.isTrusted()
                    && round.isGameCertain()
                    && named != null
                    && holdsAllRoundsOf(checked, round.message(), author, named)
                    && !isOfAnotherGame(author, hashes.get(i))) {
                mismatched += report(checked, round.message(), author, i, named) ? 1 : 0;
            }
        }
        int filled = round.message().filledHashCount();
        checked.recordHashes(
                new HashCounts(filled - unmatched, mismatched, unmatched - mismatched, hashes.size() - filled));
    }

    /**
     * The latest round that the author has from a peer may be of the game before, or of one that the peer restarted.
     */
    private boolean isOfAnotherGame(Player author, RoundHash entry) {
        // Later games pile up while their messages wait, and the oldest few are the ones near this round.
        return games.gamesOf(author.game().lobby()).stream()
                .limit(MAX_GAMES_SEARCHED)
                .flatMap(game -> Stream.ofNullable(game.find(entry.peerId())))
                .anyMatch(named -> named.log().contains(entry.hash()));
    }

    /**
     * Whether the hash may be left over from an earlier game whose last rounds the capture lacks. That ends once the
     * author has given a hash of the named player's from this game.
     */
    private boolean mayBeLeftOver(CheckedMessage checked, Round round, Player author, Player named) {
        Game game = author.game();
        boolean knowsEarlierGames = game.arePlayersKnown()
                && games.recentGames(game.lobby(), checked.moment()).stream()
                        .filter(earlier -> earlier.precedes(game) && !earlier.isAbandoned())
                        .flatMap(earlier -> Stream.ofNullable(earlier.find(named.peerId())))
                        .allMatch(earlier -> earlier.log().hasEnded());
        return !knowsEarlierGames
                && round.number() < MAX_LEFT_OVER_ROUNDS
                && author.log().between(-1, round.number()).stream()
                        .flatMap(versions -> versions.get(0).hashes().stream())
                        .noneMatch(earlier -> named.log().contains(earlier.hash()));
    }

    /** Whether the capture has every round of the named player that the hash could stand for. */
    private static boolean holdsAllRoundsOf(CheckedMessage checked, Round round, Player author, Player named) {
        return named.log().isUnbrokenAt(round.number(), checked.moment())
                && (named == author
                        || named.log().hasRoundAfter(checked.moment(), SPREAD)
                        || (sawDelivery(author, named) && named.log().hasRoundFrom(round.number() + 1)));
    }

    private static boolean sawDelivery(Player author, Player named) {
        return named == author || named.hasSentTo(author);
    }

    /** Adds the finding, and returns false if the hash may stand for a round that the capture lacks after all. */
    private boolean report(CheckedMessage checked, Round round, Player author, int index, Player named) {
        Bytes hash = round.hashes().get(index).hash();
        Optional<RoundHashDiagnosis.Cause> cause = author.countHashDiagnosis() < MAX_DIAGNOSES
                ? RoundHashDiagnosis.findSlip(hash, round.number(), named)
                : Optional.empty();
        if (cause.isEmpty() && mayBeLeftOver(checked, round, author, named)) {
            return false;
        }
        String message = "round " + round.number() + " from " + author.name() + " has a hash for " + named.name()
                + " that matches none of " + named.name() + "'s rounds"
                + cause.map(found -> ": " + found.explanation()).orElse("");
        // Without the link between the two, the named peer may really have sent something else on it.
        boolean isAmbiguous = cause.isEmpty() && !sawDelivery(author, named);
        checked.add(checked.finding(
                        DgmtRules.ROUND_HASH_MISMATCH,
                        "round_hashes." + index + ".hash",
                        message
                                + (isAmbiguous
                                        ? "; it is wrong, or " + named.name()
                                                + " sent other rounds on a link that is not captured"
                                        : ""))
                .blaming(isAmbiguous ? author.name() + " or " + named.name() : author.name())
                .citing(
                        cause.isPresent()
                                ? cause.get().round()
                                : named.log()
                                        .evidenceOf(
                                                Math.max(0, round.number() - 1),
                                                "a recent round of " + named.name(),
                                                "")));
        return true;
    }
}
