package dgmtap.dgmt.crypto;

import dgmtap.dgmt.wire.WireKey;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds the tables of the keys that are in use, and bounds their memory. When more keys are busy than fit, those that
 * have tables keep them: taking turns would cost more than having none. It is thread-safe.
 */
final class BusyKeys {
    /** A key is idle once every other key could have been used this often since. */
    static final int USES_UNTIL_IDLE = 8;

    private final int capacity;
    /** Least recently used first. */
    private final Map<WireKey.Dsa, Holding> holdings = new LinkedHashMap<>(16, 0.75f, true);

    private long useCount;

    private static final class Holding {
        @Nullable
        DsaTables tables;

        long lastUse;
    }

    BusyKeys(int capacity) {
        this.capacity = capacity;
    }

    synchronized @Nullable DsaTables find(WireKey.Dsa key) {
        useCount++;
        Holding holding = holdings.get(key);
        if (holding == null) {
            return null;
        }
        holding.lastUse = useCount;
        return holding.tables;
    }

    /** Builds the key's tables if there is room for them, and unless another thread does. */
    void offer(WireKey.Dsa key, Supplier<DsaTables> builder) {
        Holding holding = reserve(key);
        if (holding != null) {
            DsaTables tables = builder.get();
            synchronized (this) {
                holding.tables = tables;
            }
        }
    }

    private synchronized @Nullable Holding reserve(WireKey.Dsa key) {
        if (holdings.containsKey(key)) {
            return null;
        } else if (holdings.size() == capacity) {
            Iterator<Holding> eldest = holdings.values().iterator();
            if (useCount - eldest.next().lastUse < (long) USES_UNTIL_IDLE * capacity) {
                return null;
            }
            eldest.remove();
        }
        Holding holding = new Holding();
        holding.lastUse = useCount;
        holdings.put(key, holding);
        return holding;
    }
}
