package dgmtap.dgmt.crypto;

import dgmtap.dgmt.wire.WireKey;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds the tables of the keys that were used last, and so bounds their memory. It is thread-safe. */
final class BusyKeys {
    private final int capacity;
    private final Map<WireKey.Dsa, DsaTables> tables = new LinkedHashMap<>(16, 0.75f, true);

    BusyKeys(int capacity) {
        this.capacity = capacity;
    }

    synchronized @Nullable DsaTables find(WireKey.Dsa key) {
        return tables.get(key);
    }

    synchronized void add(WireKey.Dsa key, DsaTables added) {
        tables.put(key, added);
        if (tables.size() > capacity) {
            tables.remove(tables.keySet().iterator().next());
        }
    }
}
