package dgmtap.merge;

import dgmtap.bounded.LruMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Recognises the copies that further hosts captured of a packet. Each host's copy is matched with one original. */
final class CopyMatcher {
    private static final int MAX_ORIGINALS = 1 << 16;
    private static final int MAX_EQUAL_ORIGINALS = 64;
    private static final long TOLERANCE_NANOS = Duration.ofMillis(300).toNanos();

    private final LruMap<Key, List<Original>> originals =
            new LruMap<>(LruMap.Order.INSERTION, MAX_ORIGINALS, List::size, (key, evicted) -> {});

    private record Key(long identity, long period) {}

    private record Original(long nanos, List<Integer> hosts) {}

    void addOriginal(long identity, long nanos, int host) {
        Key key = new Key(identity, nanos / TOLERANCE_NANOS);
        List<Original> known = originals.get(key);
        List<Original> all = new ArrayList<>(known == null ? List.of() : known);
        if (all.size() < MAX_EQUAL_ORIGINALS) {
            all.add(new Original(nanos, new ArrayList<>(List.of(host))));
            originals.put(key, all);
        }
    }

    /** Whether there is an original at about this time, of which this host's copy has not been seen yet. */
    boolean matchCopy(long identity, long nanos, int host) {
        for (long period = nanos / TOLERANCE_NANOS - 1; period <= nanos / TOLERANCE_NANOS + 1; period++) {
            List<Original> known = originals.get(new Key(identity, period));
            for (Original original : known == null ? List.<Original>of() : known) {
                if (Math.abs(original.nanos - nanos) <= TOLERANCE_NANOS && !original.hosts.contains(host)) {
                    original.hosts.add(host);
                    return true;
                }
            }
        }
        return false;
    }
}
