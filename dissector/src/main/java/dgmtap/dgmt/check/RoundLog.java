package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest Round Data that one player sent, on whichever link, by hash and by number. */
final class RoundLog {
    static final int WINDOW = 600;
    /** How far the rounds of a named peer may run ahead of those of the peer that names it. */
    private static final int MAX_LEAD = 50;

    private final Map<Bytes, Entry> byHash = new LinkedHashMap<>();
    private final NavigableMap<Long, List<Entry>> byNumber = new TreeMap<>();
    private boolean windowIsFull;
    private boolean tailIsLost;

    /** One Round Data. It is logged as soon as it is seen, and accepted once its signature and place are found good. */
    static final class Entry {
        final long number;
        final List<Move> moves;
        final Bytes hash;
        final Moment moment;
        /** Where it was first seen. */
        final Mention mention;

        boolean isAccepted;
        /** The first to be sent it on a link that is certain of its game. */
        @Nullable
        String certainRecipient;

        // Hundreds are kept for each player, so the rest is decoded again on the rare occasion that it is needed.
        private final Bytes frame;
        private final Revision revision;
        private final boolean isDistinctive;
        private int sightingCount;

        private Entry(Exhibit exhibit, Round round, Bytes hash) {
            this.number = round.number();
            this.moves = round.moves();
            this.frame = exhibit.decoded().frame().compact();
            this.revision = exhibit.revision();
            this.isDistinctive = !moves.isEmpty() || HashCheck.unchecked(round).unverifiable() > 0;
            this.hash = hash;
            this.moment = exhibit.moment();
            this.mention = exhibit.mention("round_number");
        }

        boolean isAccepted() {
            return isAccepted;
        }

        /** Seen on two links, and with something in it that another game's round would not have. */
        boolean isCorroborated() {
            return sightingCount > 1 && isDistinctive;
        }

        Decoded decoded() {
            return Codec.decode(frame, Channel.PEER, revision);
        }
    }

    Entry add(Exhibit exhibit, Round round) {
        Bytes hash = exhibit.signedDigest();
        Entry entry = byHash.get(hash);
        if (entry == null) {
            entry = new Entry(exhibit, round, hash);
            byHash.put(hash, entry);
            byNumber.computeIfAbsent(round.number(), any -> new ArrayList<>(1)).add(entry);
            tailIsLost = false;
            if (byHash.size() > WINDOW) {
                forgetOldest();
            }
        }
        entry.sightingCount++;
        return entry;
    }

    private void forgetOldest() {
        Entry oldest = byHash.values().iterator().next();
        byHash.remove(oldest.hash);
        versionsOf(oldest.number).remove(oldest);
        byNumber.remove(oldest.number, List.of());
        windowIsFull = true;
    }

    /** A link that carried this player's rounds lost bytes. */
    void noteGap() {
        tailIsLost = true;
    }

    boolean isEmpty() {
        return byHash.isEmpty();
    }

    boolean contains(Bytes hash) {
        return byHash.containsKey(hash);
    }

    @Nullable
    Entry withHash(Bytes hash) {
        return byHash.get(hash);
    }

    List<Entry> versionsOf(long number) {
        return byNumber.getOrDefault(number, List.of());
    }

    /** The versions of each round between these two, both left out. */
    Collection<List<Entry>> between(long after, long before) {
        return after + 1 >= before
                ? List.of()
                : byNumber.subMap(after, false, before, false).values();
    }

    /** Whether the player got about as far as this round. */
    boolean hasRoundFrom(long number) {
        return !isEmpty() && byNumber.lastKey() >= number - 1;
    }

    boolean hasRoundAfter(Moment moment, Duration by) {
        return !isEmpty() && byNumber.lastEntry().getValue().get(0).moment.isLaterThan(moment, by);
    }

    /** Whether every round that a hash in round {@code number}, seen at {@code moment}, could stand for is here. */
    boolean isUnbrokenAt(long number, Moment moment) {
        NavigableMap<Long, List<Entry>> recent = byNumber.headMap(number + MAX_LEAD, true);
        return !recent.isEmpty()
                && !tailIsLost
                && (recent.firstKey() == 0 || windowIsFull)
                && recent.lastKey() - recent.firstKey() + 1 == recent.size()
                && recent.values().stream()
                        .filter(versions -> versions.get(0).moment.packet() < moment.packet())
                        .allMatch(versions -> versions.stream().anyMatch(Entry::isAccepted));
    }
}
