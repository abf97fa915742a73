package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.game.MoveProblem;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One ROUND on one link, with what the trackers made of it. It is complete after {@link RoundStream#conclude}. */
public final class TrackedRound {
    final RoundStream.Arrival arrival;
    final RoundLog.Entry entry;
    /** Whether it is its stream's first round in this game. */
    final boolean isFirst;
    /** Whether the capture shows which number had to come next. */
    final boolean knowsPlace;

    private final Player player;
    private final boolean isGameCertain;
    private final BitSet unmatchedHashes = new BitSet();

    /** When the first frame of its link was seen, if the capture holds the link from its start. */
    @Nullable
    Moment linkOpenedAt;

    boolean isTrusted;
    boolean isOutOfOrder;
    long previousNumber;
    RoundLog.@Nullable Entry conflictingVersion;
    List<MoveProblem> moveProblems = List.of();
    /** The number of the stream's last round in the game before, if this is its first in this one; otherwise -1. */
    long lastNumberOfEarlierGame = -1;

    TrackedRound(
            RoundStream.Arrival arrival,
            Player player,
            RoundLog.Entry entry,
            boolean isFirst,
            boolean knowsPlace,
            boolean isGameCertain) {
        this.arrival = arrival;
        this.player = player;
        this.entry = entry;
        this.isFirst = isFirst;
        this.knowsPlace = knowsPlace;
        this.isGameCertain = isGameCertain;
        for (int i = 0; i < message().hashes().size(); i++) {
            unmatchedHashes.set(i, !message().hashes().get(i).isPlaceholder());
        }
        matchHashes();
    }

    public Round message() {
        return arrival.round();
    }

    public Player player() {
        return player;
    }

    /** Whether it certainly belongs to the game of {@link #player}. */
    public boolean isGameCertain() {
        return isGameCertain;
    }

    /**
     * Whether it is authentic and has its lobby's session ID, so that its author can be blamed for its content.
     */
    public boolean isTrusted() {
        return isTrusted;
    }

    /** Whether it is trusted, and its number certainly does not follow {@link #previousNumber}. */
    public boolean isOutOfOrder() {
        return isOutOfOrder;
    }

    /** Returns the number of the stream's previous trusted round in this game, or -1. */
    public long previousNumber() {
        return previousNumber;
    }

    /**
     * Returns the number of the round before, if this one begins a game that no server loaded, and otherwise -1.
     */
    public long restartedAfter() {
        return player.game().isLoaded() ? -1 : lastNumberOfEarlierGame;
    }

    /** Whether it is the first round of a game, and its number follows the last one of the game before. */
    public boolean continuesEarlierGame() {
        return lastNumberOfEarlierGame >= 0 && message().number() == lastNumberOfEarlierGame + 1;
    }

    /** Returns different Round Data with this number that another peer was sent, or null. */
    public RoundLog.@Nullable Entry conflictingVersion() {
        return conflictingVersion;
    }

    public List<MoveProblem> moveProblems() {
        return moveProblems;
    }

    /** Returns the first index from this one on whose hash matches no logged round, or -1. */
    public int nextUnmatchedHash(int from) {
        return unmatchedHashes.nextSetBit(from);
    }

    /** Whether everything that the round depends on has been seen: hashed rounds, pieces and BEGIN_GAME. */
    public boolean hasAllEvidence() {
        return matchHashes() && player.board().hasPiecesFor(entry) && !isBeforeBeginGame();
    }

    /** Looks up the hashes that are still unmatched, and returns whether all have been found. */
    boolean matchHashes() {
        for (int i = nextUnmatchedHash(0); i >= 0; i = nextUnmatchedHash(i + 1)) {
            RoundHash hash = message().hashes().get(i);
            Player named = player.game().find(hash.peerId());
            unmatchedHashes.set(i, named == null || !named.log().contains(hash.hash()));
        }
        return unmatchedHashes.isEmpty();
    }

    /**
     * Returns the author's membership if its server link shows all that it was told when it sent this, or null.
     */
    public @Nullable Membership authorMembership() {
        Member author = arrival.author();
        Membership membership =
                author == null || !author.isKnownAt(arrival.observed().moment()) ? null : author.membership();
        return membership != null
                        && membership.isIntact()
                        && !arrival.observed().isRelayed()
                ? membership
                : null;
    }

    /** Whether the author's server link shows no BEGIN_GAME for this game by the time of the round. */
    public boolean isBeforeBeginGame() {
        Membership membership = authorMembership();
        Moment begunAt = player.begunAt();
        // A game that no server loaded is the author's own restart, if the author was told to begin another.
        return membership != null
                && (player.game().isLoaded() || !membership.hasBegunAny())
                && (begunAt == null
                        || begunAt.isLaterThan(arrival.observed().moment(), ObservedMessage.MAX_CAPTURE_SKEW)
                        || (begunAt.nanos() > arrival.observed().moment().nanos() && isBeforeAnotherHasLoaded()));
    }

    /**
     * Whether another player's LOADED_GAME, which BEGIN_GAME has to wait for, came later by more than the clock of
     * this link can be ahead. The author loads only once it has its links, so that clock is ahead by no more than the
     * time from the link's opening to the author's own LOADED_GAME.
     */
    private boolean isBeforeAnotherHasLoaded() {
        Moment loadedAt = player.loadedAt();
        if (linkOpenedAt == null || loadedAt == null || loadedAt.nanos() < linkOpenedAt.nanos()) {
            return false;
        }
        Duration maxSkew = loadedAt.since(linkOpenedAt);
        return player.game().players().stream()
                .filter(other -> other != player && other.begunAt() != null)
                .flatMap(other -> Stream.ofNullable(other.loadedAt()))
                .anyMatch(other -> other.isLaterThan(arrival.observed().moment(), maxSkew));
    }
}
