package dgmtap.dgmt.crypto;

import dgmtap.bounded.LruMap;
import dgmtap.dgmt.wire.WireKey;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The power tables of the DSA keys that are in use, within a bound on memory. When more keys are in use than
 * fit, those that have tables keep them, since rebuilding tables in turn would cost more than having none. It
 * is thread-safe.
 */
final class PowerTableCache {
    /** A key is idle once every other key could have been used this often since. */
    static final int USES_UNTIL_IDLE = 8;

    private final int capacity;
    /** Least recently used first. */
    private final LruMap<WireKey.Dsa, Entry> entries;

    private long useCount;

    private static final class Entry {
        @Nullable
        DsaTables tables;

        long lastUse;
    }

    PowerTableCache(int capacity) {
        this.capacity = capacity;
        this.entries = new LruMap<>(LruMap.Order.ACCESS, capacity);
    }

    /** Counts a use of the key, and returns its tables, or null if it has none yet. */
    synchronized @Nullable DsaTables find(WireKey.Dsa key) {
        useCount++;
        Entry entry = entries.get(key);
        if (entry == null) {
            return null;
        }
        entry.lastUse = useCount;
        return entry.tables;
    }

    /** Builds the key's tables if there is room for them, and unless another thread does. */
    void offer(WireKey.Dsa key, Supplier<DsaTables> builder) {
        Entry entry = reserve(key);
        if (entry != null) {
            DsaTables tables = builder.get();
            synchronized (this) {
                entry.tables = tables;
            }
        }
    }

    private synchronized @Nullable Entry reserve(WireKey.Dsa key) {
        if (entries.containsKey(key)) {
            return null;
        } else if (entries.isFull() && useCount - entries.eldest().lastUse < (long) USES_UNTIL_IDLE * capacity) {
            return null;
        }
        Entry entry = new Entry();
        entry.lastUse = useCount;
        entries.put(key, entry);
        return entry;
    }
}
