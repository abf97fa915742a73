package dgmtap.reply;

import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The requests on one connection that await a reply, oldest first. A reply belongs to the oldest request of its kind.
 *
 * <p>A request is <em>excused</em> when nobody may be blamed for a missing reply. It stays pending, so a late reply is
 * still paired with it. The class reads no clock, and is not thread-safe.
 *
 * @param <K> the kind that a request shares with its reply, compared by {@code equals}
 * @param <R> what the caller keeps about a request
 */
public final class PendingRequests<K, R> {
    private final Deque<Entry<K, R>> entries = new ArrayDeque<>();
    private final int maxCount;
    private final long maxWeight;
    private final ToIntFunction<? super R> weigher;
    private boolean hasOverflowed;

    private static final class Entry<K, R> {
        private final K kind;
        private final R request;
        private final Duration timeout;
        /** When the timeout began; null if the request is excused. */
        private @Nullable Moment waitingSince;

        Entry(K kind, R request, @Nullable Moment waitingSince, Duration timeout) {
            this.kind = kind;
            this.request = request;
            this.waitingSince = waitingSince;
            this.timeout = timeout;
        }
    }

    /** Keeps at most {@code maxCount} requests, and drops the oldest to make room. */
    public PendingRequests(int maxCount) {
        this(maxCount, Long.MAX_VALUE, request -> 0);
    }

    /**
     * Also bounds memory: before a request with a positive weight is added, the oldest are dropped until the rest weigh
     * at most {@code maxWeight}.
     */
    public PendingRequests(int maxCount, long maxWeight, ToIntFunction<? super R> weigher) {
        this.maxCount = maxCount;
        this.maxWeight = maxWeight;
        this.weigher = weigher;
    }

    /** Adds a request whose reply must come within {@code timeout} of {@code sent}. */
    public void add(K kind, R request, Moment sent, Duration timeout) {
        append(new Entry<>(kind, request, sent, timeout));
    }

    /** Adds a request that may get a reply, but never times out. */
    public void addExcused(K kind, R request) {
        append(new Entry<>(kind, request, null, Duration.ZERO));
    }

    private void append(Entry<K, R> entry) {
        boolean hasWeight = weigher.applyAsInt(entry.request) > 0;
        while (isFull() || (hasWeight && totalWeight() > maxWeight)) {
            entries.removeFirst();
            hasOverflowed = true;
        }
        entries.add(entry);
    }

    private long totalWeight() {
        long total = 0;
        for (Entry<K, R> entry : entries) {
            total += weigher.applyAsInt(entry.request);
        }
        return total;
    }

    /** Whether the limit on the count has been reached, so that adding a request would drop the oldest. */
    public boolean isFull() {
        return entries.size() == maxCount;
    }

    /** Whether a request was ever dropped to make room. From then on, a reply may be paired with the wrong request. */
    public boolean hasOverflowed() {
        return hasOverflowed;
    }

    int size() {
        return entries.size();
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Whether a request of this kind is pending, excused or not. */
    public boolean contains(K kind) {
        return count(kind) > 0;
    }

    /** Returns how many requests of this kind are pending, excused or not. */
    public int count(K kind) {
        int count = 0;
        for (Entry<K, R> entry : entries) {
            count += entry.kind.equals(kind) ? 1 : 0;
        }
        return count;
    }

    /** Removes and returns the request that a reply of this kind belongs to, or returns null if none is pending. */
    public @Nullable R removeOldest(K kind) {
        for (Iterator<Entry<K, R>> iterator = entries.iterator(); iterator.hasNext(); ) {
            Entry<K, R> entry = iterator.next();
            if (entry.kind.equals(kind)) {
                iterator.remove();
                return entry.request;
            }
        }
        return null;
    }

    /** Whether a request of this kind is pending and not excused. */
    boolean isAwaited(K kind) {
        return entries.stream().anyMatch(entry -> entry.waitingSince != null && entry.kind.equals(kind));
    }

    /** Whether any request is pending and not excused. */
    boolean canExpire() {
        for (Entry<K, R> entry : entries) {
            if (entry.waitingSince != null) {
                return true;
            }
        }
        return false;
    }

    void removeExcused(K kind) {
        entries.removeIf(entry -> entry.waitingSince == null && entry.kind.equals(kind));
    }

    public void removeIf(Predicate<? super R> condition) {
        entries.removeIf(entry -> condition.test(entry.request));
    }

    /** Removes all requests. It does not reset {@link #hasOverflowed}. */
    public void clear() {
        entries.clear();
    }

    /** Excuses the pending requests of one kind. */
    public void excuse(K kind) {
        for (Entry<K, R> entry : entries) {
            if (entry.kind.equals(kind)) {
                entry.waitingSince = null;
            }
        }
    }

    /** Excuses all pending requests, but not those that are added later. */
    public void excuseAll() {
        entries.forEach(entry -> entry.waitingSince = null);
    }

    /** Returns the requests whose timeout has passed, oldest first, and excuses them so that each is returned once. */
    public List<R> expire(Moment now) {
        return expire(now, request -> false);
    }

    /**
     * Does the same as {@link #expire(Moment)}, and includes the requests that fail before their timeout, as when the
     * connection closes. Excused requests are not offered to {@code failsEarly}.
     */
    public List<R> expire(Moment now, Predicate<? super R> failsEarly) {
        List<R> expired = List.of();
        for (Entry<K, R> entry : entries) {
            Moment since = entry.waitingSince;
            if (since != null && (failsEarly.test(entry.request) || now.isLaterThan(since, entry.timeout))) {
                entry.waitingSince = null;
                // This runs for every frame, and almost always finds nothing, so the list is created on demand.
                expired = expired.isEmpty() ? new ArrayList<>() : expired;
                expired.add(entry.request);
            }
        }
        return expired;
    }
}
