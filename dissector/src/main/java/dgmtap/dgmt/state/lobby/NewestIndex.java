package dgmtap.dgmt.state.lobby;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/**
 * Finds values by a key that many of them may share. A look-up gives only the newest few, so that its cost does not
 * grow with the capture. Keys are comparable, so that the table stays fast when senders make their hashes collide.
 */
final class NewestIndex<K extends Comparable<K>, V> {
    static final int MAX_RESULTS = 32;

    private final Map<K, NavigableMap<Long, V>> values = new HashMap<>();
    private final ToLongFunction<V> serialNumber;

    /** Each value has a serial number of its own, and a newer value has a higher one. */
    NewestIndex(ToLongFunction<V> serialNumber) {
        this.serialNumber = serialNumber;
    }

    void add(K key, V value) {
        values.computeIfAbsent(key, any -> new TreeMap<>()).put(serialNumber.applyAsLong(value), value);
    }

    void remove(K key, V value) {
        values.computeIfPresent(key, (any, known) -> {
            known.remove(serialNumber.applyAsLong(value));
            return known.isEmpty() ? null : known;
        });
    }

    /** Newest first. */
    List<V> get(K key) {
        NavigableMap<Long, V> known = values.get(key);
        List<V> newest = new ArrayList<>();
        if (known != null) {
            Iterator<V> each = known.descendingMap().values().iterator();
            while (each.hasNext() && newest.size() < MAX_RESULTS) {
                newest.add(each.next());
            }
        }
        return newest;
    }
}
