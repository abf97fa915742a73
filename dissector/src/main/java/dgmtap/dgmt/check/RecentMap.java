package dgmtap.dgmt.check;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets its oldest entry rather than grow past a size. */
final class RecentMap<K, V> extends LinkedHashMap<K, V> {
    private final int maxSize;

    RecentMap(int maxSize) {
        this.maxSize = maxSize;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > maxSize;
    }

    boolean isFull() {
        return size() == maxSize;
    }
}
