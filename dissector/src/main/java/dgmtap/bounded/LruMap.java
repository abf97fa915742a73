package dgmtap.bounded;

import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A map that evicts its eldest entries to stay within a limit on their number or their total weight.
 *
 * <p>Keys and values are never null. It is not thread-safe, and in {@link Order#ACCESS} even {@link #get} changes it.
 * The eviction listener runs on the calling thread, after the entry has been removed, and may use the map.
 */
public final class LruMap<K, V> {
    private static final int INITIAL_CAPACITY = 16;
    private static final float LOAD_FACTOR = 0.75f;

    private final Map<K, V> entries;
    private final long limit;
    private final ToLongFunction<? super V> weigher;
    private final BiConsumer<? super K, ? super V> onEviction;
    private long weight;

    /** Which entry is the eldest, and so is evicted first. */
    public enum Order {
        /** The one whose key was added first. Replacing a value does not move its entry. */
        INSERTION,
        /** The one that was least recently read or written. {@link #containsKey} does not count as a read. */
        ACCESS
    }

    /** A map of at most {@code maxSize} entries. */
    public LruMap(Order order, int maxSize) {
        this(order, maxSize, (key, value) -> {});
    }

    /** A map of at most {@code maxSize} entries, which passes each evicted entry to {@code onEviction}. */
    public LruMap(Order order, int maxSize, BiConsumer<? super K, ? super V> onEviction) {
        this(order, maxSize, value -> 1, onEviction);
    }

    /**
     * A map whose values weigh at most {@code maxWeight} in total.
     *
     * @param weigher gives a value's weight, which may change only inside {@link #update}
     * @param onEviction takes each evicted entry, but not those that are removed or replaced
     * @throws IllegalArgumentException if the limit is not positive
     */
    public LruMap(
            Order order,
            long maxWeight,
            ToLongFunction<? super V> weigher,
            BiConsumer<? super K, ? super V> onEviction) {
        if (maxWeight <= 0) {
            throw new IllegalArgumentException("the limit must be positive, not " + maxWeight);
        }
        this.entries = new LinkedHashMap<>(INITIAL_CAPACITY, LOAD_FACTOR, order == Order.ACCESS);
        this.limit = maxWeight;
        this.weigher = weigher;
        this.onEviction = onEviction;
    }

    /** Returns the key's value, or null if it has none. */
    public @Nullable V get(K key) {
        return entries.get(key);
    }

    public boolean containsKey(K key) {
        return entries.containsKey(key);
    }

    /**
     * Adds or replaces an entry, then evicts the eldest entries while the map is over its limit. The last entry is
     * never evicted, even if it exceeds the limit by itself.
     *
     * @return the value that was replaced, or null
     */
    public @Nullable V put(K key, V value) {
        V replaced = entries.put(key, value);
        weight += weigher.applyAsLong(value) - weightOf(replaced);
        while (weight > limit && entries.size() > 1) {
            evictEldest();
        }
        return replaced;
    }

    /** Returns the key's value. If it has none, creates one and adds it as {@link #put} does. */
    public V computeIfAbsent(K key, Function<? super K, ? extends V> create) {
        V value = entries.get(key);
        if (value == null) {
            value = create.apply(key);
            put(key, value);
        }
        return value;
    }

    /**
     * Changes a value in place, and weighs it again. Eviction happens before the change, so the map can be over its
     * limit by one change until the next {@code update} or {@link #put}.
     *
     * @return the changed value, or null if the key has none or has just been evicted
     */
    public @Nullable V update(K key, Consumer<? super V> change) {
        trimToLimit();
        V value = entries.get(key);
        if (value != null) {
            long before = weigher.applyAsLong(value);
            change.accept(value);
            weight += weigher.applyAsLong(value) - before;
        }
        return value;
    }

    /** Removes an entry without calling the eviction listener, and returns its value, or null if there was none. */
    public @Nullable V remove(K key) {
        V removed = entries.remove(key);
        weight -= weightOf(removed);
        return removed;
    }

    /** Removes all entries without calling the eviction listener. */
    public void clear() {
        entries.clear();
        weight = 0;
    }

    /**
     * Returns the value that would be evicted next. This does not count as a read.
     *
     * @throws NoSuchElementException if the map is empty
     */
    public V eldest() {
        return entries.values().iterator().next();
    }

    /**
     * Evicts one entry, for a caller that must make room before it creates the next value.
     *
     * @throws NoSuchElementException if the map is empty
     */
    public void evictEldest() {
        Iterator<Map.Entry<K, V>> iterator = entries.entrySet().iterator();
        Map.Entry<K, V> eldest = iterator.next();
        K key = eldest.getKey();
        V value = eldest.getValue();
        iterator.remove();
        weight -= weightOf(value);
        onEviction.accept(key, value);
    }

    /** Evicts entries until the map is within its limit, which may leave it empty. */
    public void trimToLimit() {
        while (weight > limit) {
            evictEldest();
        }
    }

    /** Whether the limit has been reached, so that adding an entry would evict another. */
    public boolean isFull() {
        return weight >= limit;
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    public int size() {
        return entries.size();
    }

    /** Returns a read-only view of the keys, eldest first. */
    public Collection<K> keys() {
        return Collections.unmodifiableCollection(entries.keySet());
    }

    /** Returns a read-only view of the values, eldest first. */
    public Collection<V> values() {
        return Collections.unmodifiableCollection(entries.values());
    }

    private long weightOf(@Nullable V value) {
        return value == null ? 0 : weigher.applyAsLong(value);
    }
}
