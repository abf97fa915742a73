package dgmtap.dgmt.state.game;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.finding.Place;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What shows only over many rounds of one player: which hashes it fills in, and its pace. */
public final class RoundStatistics {
    /** Round 0 has nothing to hash, so a very short game proves nothing. */
    private static final int MIN_ROUNDS = 3;

    private static final Duration ROUND = Duration.ofMillis(100);

    private final Player player;
    private final Set<Integer> filled = new HashSet<>();
    private final Map<Integer, Integer> unfilledCounts = new TreeMap<>();
    /** By each peer ID that was listed while it was no player's, the first round that did so. */
    private final Map<Integer, Sample> firstUnfilled = new TreeMap<>();

    private final Map<Integer, Sample> strangers = new TreeMap<>();

    private @Nullable Sample first;
    private @Nullable Sample last;
    private long roundCount;
    private boolean listsHashes;
    private boolean reviewed;

    /** One round: where it was seen, and at which offset in the frame on the wire it starts. */
    public record Sample(Place place, long number, Decoded decoded, int offset) {
        /** Returns the bytes of a field in the frame on the wire. */
        public ByteRange rangeOf(String field) {
            return requireNonNull(decoded.rangeOf(field)).shift(offset);
        }
    }

    RoundStatistics(Player player) {
        this.player = player;
    }

    /** Takes each accepted round. Further copies of a round are ignored. */
    public void add(ObservedMessage observed, Round round, boolean isOfThisGame) {
        if (last != null && round.number() <= last.number) {
            return;
        }
        last = new Sample(observed.place(), round.number(), observed.decoded(), observed.offset());
        first = requireNonNullElse(first, last);
        roundCount++;
        listsHashes |= !round.hashes().isEmpty();
        for (RoundHash hash : round.hashes()) {
            if (!hash.isPlaceholder()) {
                filled.add(hash.peerId());
            }
            if (isOfThisGame && player.game.isStranger(hash.peerId())) {
                strangers.putIfAbsent(hash.peerId(), last);
            }
        }
        for (Player other : player.game.players()) {
            if (!filled.contains(other.peerId)
                    && other.recipients.contains(player.peerId)
                    && other.log.hasRoundFrom(round.number())) {
                unfilledCounts.merge(other.peerId, 1, Integer::sum);
                Sample theirs = other.statistics().first;
                if (theirs != null && observed.moment().isLaterThan(theirs.place.moment(), ROUND)) {
                    firstUnfilled.putIfAbsent(other.peerId, last);
                }
            }
        }
    }

    public long roundCount() {
        return roundCount;
    }

    public boolean listsHashes() {
        return listsHashes;
    }

    /** Returns true once: at the first call at which there are enough rounds to judge the player by. */
    public boolean takeForReview() {
        if (reviewed || roundCount < MIN_ROUNDS) {
            return false;
        }
        reviewed = true;
        return true;
    }

    /** Returns the first accepted round, of which there must be one. */
    public Sample first() {
        return requireNonNull(first);
    }

    /** Returns the latest accepted round, of which there must be one. */
    public Sample last() {
        return requireNonNull(last);
    }

    /** Returns the first round that lacks a player's hash, although that player had sent a round 100 ms before. */
    public Sample firstUnfilled(int peerId) {
        return firstUnfilled.getOrDefault(peerId, last());
    }

    /** Returns, by each peer ID in its hashes that is still a stranger's, the first round that lists it. */
    public Map<Integer, Sample> listedStrangers() {
        Map<Integer, Sample> listed = new TreeMap<>(strangers);
        listed.keySet().removeIf(peerId -> !player.game.isStranger(peerId));
        return listed;
    }

    /** Returns, by the ID of each peer for which the player never gave a hash, in how many rounds it could have. */
    public Map<Integer, Integer> neverFilledCounts() {
        Map<Integer, Integer> counts = new TreeMap<>(unfilledCounts);
        counts.keySet().removeAll(filled);
        return counts;
    }
}
