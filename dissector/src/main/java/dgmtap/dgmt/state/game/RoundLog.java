package dgmtap.dgmt.state.game;

import static java.util.Objects.requireNonNull;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.event.FieldReference;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.finding.Evidence;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest Round Data that one player sent, on whichever link, by hash and by number. */
public final class RoundLog {
    static final int WINDOW = 600;
    /** How far the rounds of a named peer may run ahead of those of the peer that names it. */
    private static final int MAX_LEAD = 50;

    private final LruMap<Bytes, Entry> byHash =
            new LruMap<>(LruMap.Order.INSERTION, WINDOW, (hash, entry) -> onEvicted(entry));
    private final NavigableMap<Long, List<Entry>> byNumber = new TreeMap<>();
    private boolean windowIsFull;
    private boolean tailIsLost;
    private @Nullable Moment completeUntil;
    private boolean hasEnded;

    /** One Round Data. It is logged as soon as it is seen, and accepted once its signature and place are found good. */
    public static final class Entry {
        final long number;
        final List<Move> moves;

        final Moment moment;
        /** Where it was first seen. */
        final FieldReference reference;

        boolean isAccepted;
        /** The first peer that received it on a link whose game is certain. */
        @Nullable
        String certainRecipient;

        // Hundreds are kept for each player, so the rest is decoded again on the rare occasion that it is needed.
        private final Bytes frame;
        private final Revision revision;
        /** Where the round starts in the frame on the wire; negative if that frame has a slip. */
        private final int offset;

        private final boolean isDistinctive;
        private int copyCount;

        private Entry(ObservedMessage observed, Round round) {
            this.number = round.number();
            this.moves = round.moves();
            this.frame = observed.decoded().frame().compact();
            this.revision = observed.revision();
            this.offset = observed.hasSlip() ? -1 : observed.offset();
            this.isDistinctive = isDistinctive(round);
            this.moment = observed.moment();
            this.reference = observed.reference("round_number");
        }

        public long number() {
            return number;
        }

        public List<Move> moves() {
            return moves;
        }

        public Moment moment() {
            return moment;
        }

        public FieldReference reference() {
            return reference;
        }

        /** Returns a link to a field of the round's first copy. An empty {@code field} means the whole round. */
        public Evidence asEvidence(String role, String field) {
            return new Evidence(
                    role,
                    reference.place(),
                    field.isEmpty() ? null : onWire(decoded().rangeOf(field)));
        }

        /** Converts a range of {@link #decoded} to one in the frame on the wire. Null if a slip has moved the bytes. */
        public @Nullable ByteRange onWire(@Nullable ByteRange range) {
            return range == null || offset < 0 ? null : range.shift(offset);
        }

        public @Nullable String certainRecipient() {
            return certainRecipient;
        }

        boolean isAccepted() {
            return isAccepted;
        }

        /** Seen on two links, and with something in it that another game's round would not have. */
        public boolean isCorroborated() {
            return copyCount > 1 && isDistinctive;
        }

        public List<RoundHash> hashes() {
            return ((Round) requireNonNull(decoded().message())).hashes();
        }

        public Decoded decoded() {
            return Codec.decode(frame, Channel.PEER, revision);
        }
    }

    /** Whether a round has something in it that the same round of another game would hardly have. */
    public static boolean isDistinctive(Round round) {
        return !round.moves().isEmpty() || round.filledHashCount() > 0;
    }

    /** Logs a round and returns its entry, which all copies of the same Round Data share. */
    public Entry add(ObservedMessage observed, Round round) {
        Bytes hash = observed.signedDigest();
        Entry entry = byHash.get(hash);
        if (entry == null) {
            entry = new Entry(observed, round);

            byNumber.computeIfAbsent(round.number(), any -> new ArrayList<>(1)).add(entry);
            tailIsLost = false;
            hasEnded = false;
            byHash.put(hash, entry);
        }
        entry.copyCount++;
        return entry;
    }

    private void onEvicted(Entry oldest) {
        versionsOf(oldest.number).remove(oldest);
        byNumber.remove(oldest.number, List.of());
        windowIsFull = true;
    }

    /** A link that carried this player's rounds lost bytes. */
    public void noteGap() {
        tailIsLost = true;
    }

    /**
     * Records that a link without gaps shows every round that the player sent until this moment.
     *
     * @param isEnd whether the player then closed that link, or began the next game on it
     */
    public void noteComplete(Moment moment, boolean isEnd) {
        // The end of a link leaves no doubt about what it carried. Any other moment is compared with other links.
        long nanos = moment.nanos() - (isEnd ? 0 : ObservedMessage.MAX_CAPTURE_SKEW.toNanos());
        if (!isCompleteAt(nanos)) {
            completeUntil = moment.at(nanos);
        }
        hasEnded |= isEnd;
    }

    /** Whether the capture shows that the player had sent no round beyond the logged ones by then. */
    public boolean isCompleteAt(long nanos) {
        return completeUntil != null && completeUntil.nanos() >= nanos;
    }

    /** Whether a link showed the end of the player's rounds, and none has come since. */
    public boolean hasEnded() {
        return hasEnded;
    }

    /** Returns the round with the highest number, or null if there is none. */
    public @Nullable Entry last() {
        return isEmpty() ? null : byNumber.lastEntry().getValue().get(0);
    }

    public boolean isEmpty() {
        return byHash.isEmpty();
    }

    public boolean contains(Bytes hash) {
        return byHash.containsKey(hash);
    }

    public @Nullable Entry withHash(Bytes hash) {
        return byHash.get(hash);
    }

    /** Returns each different Round Data with this number. An honest player has at most one. */
    public List<Entry> versionsOf(long number) {
        return byNumber.getOrDefault(number, List.of());
    }

    /** Returns a link to a field of the round with this number, or null if the log has no such round. */
    public @Nullable Evidence evidenceOf(long number, String role, String field) {
        List<Entry> versions = versionsOf(number);
        return versions.isEmpty() ? null : versions.get(0).asEvidence(role, field);
    }

    /** Returns a link to the moves of the latest round before {@code number} that has any, or null. */
    public @Nullable Evidence movesBefore(long number, String role) {
        return byNumber.headMap(number, false).descendingMap().values().stream()
                .map(versions -> versions.get(0))
                .filter(entry -> !entry.moves.isEmpty())
                .findFirst()
                .map(entry -> entry.asEvidence(role, "moves"))
                .orElse(null);
    }

    /** The versions of each round between these two, both left out. */
    public Collection<List<Entry>> between(long after, long before) {
        return after + 1 >= before
                ? List.of()
                : byNumber.subMap(after, false, before, false).values();
    }

    /** Whether the player got about as far as this round. */
    public boolean hasRoundFrom(long number) {
        return !isEmpty() && byNumber.lastKey() >= number - 1;
    }

    /** Whether the round with the highest number was first seen more than {@code by} after the moment. */
    public boolean hasRoundAfter(Moment moment, Duration by) {
        return !isEmpty() && byNumber.lastEntry().getValue().get(0).moment.isLaterThan(moment, by);
    }

    /** Whether every round that a hash in round {@code number}, seen at {@code moment}, could stand for is here. */
    public boolean isUnbrokenAt(long number, Moment moment) {
        NavigableMap<Long, List<Entry>> recent = byNumber.headMap(number + MAX_LEAD, true);
        return !recent.isEmpty()
                && !tailIsLost
                && (recent.firstKey() == 0 || windowIsFull)
                // Once the numbers have leapt ahead, they no longer show whether a round is missing.
                && recent.lastKey() == Math.min(byNumber.lastKey(), number + MAX_LEAD)
                && recent.lastKey() - recent.firstKey() + 1 == recent.size()
                && recent.values().stream()
                        .filter(versions -> versions.get(0).moment.position() < moment.position())
                        .allMatch(versions -> versions.stream().anyMatch(Entry::isAccepted));
    }

    /**
     * Marks a round as accepted.
     *
     * @param certainRecipient who received it, or null unless its game and its place in that game are certain
     * @return another version of the round that was accepted with certainty before, the first time that there is one
     */
    public @Nullable Entry accept(Entry entry, @Nullable String certainRecipient) {
        entry.isAccepted = true;
        if (certainRecipient == null || entry.certainRecipient != null) {
            return null;
        }
        Entry conflicting = null;
        for (Entry other : versionsOf(entry.number)) {
            if (other.certainRecipient != null) {
                conflicting = other;
                break;
            }
        }
        entry.certainRecipient = certainRecipient;
        return conflicting;
    }
}
