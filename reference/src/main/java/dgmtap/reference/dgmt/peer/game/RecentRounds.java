package dgmtap.reference.dgmt.peer.game;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.RoundHash;
import java.util.Collection;
import java.util.HashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest rounds of one player, found by number or by hash. */
final class RecentRounds {
    private static final int WINDOW = 600;

    private final NavigableMap<Long, SignedRound> byNumber = new TreeMap<>();
    private final Set<Bytes> hashes = new HashSet<>();

    void add(SignedRound round) {
        byNumber.put(round.number(), round);
        hashes.add(round.hash());
        if (byNumber.size() > WINDOW) {
            hashes.remove(byNumber.pollFirstEntry().getValue().hash());
        }
    }

    /** The number of the latest round, or -1 if there is none. */
    long lastNumber() {
        return byNumber.isEmpty() ? -1 : byNumber.lastKey();
    }

    /** The hash of the latest round, or twenty zeros if there is none. */
    Bytes lastHash() {
        return byNumber.isEmpty()
                ? Bytes.wrap(new byte[RoundHash.BYTE_COUNT])
                : byNumber.lastEntry().getValue().hash();
    }

    @Nullable
    SignedRound get(long number) {
        return byNumber.get(number);
    }

    boolean contains(Bytes hash) {
        return hashes.contains(hash);
    }

    /** Both ends are included. */
    Collection<SignedRound> between(long first, long last) {
        return byNumber.subMap(first, true, last, true).values();
    }
}
