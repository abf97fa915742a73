package dgmtap.clock;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;

/** Differences between the two time stamps of things that were captured twice. */
final class Lags {
    /** How much the lags of one pair of clocks differ, because packets take time to travel. */
    static final long TOLERANCE_NANOS = Duration.ofMillis(200).toNanos();

    private Lags() {}

    static boolean areClose(long one, long other) {
        return Math.abs(one - other) <= TOLERANCE_NANOS;
    }

    /** Returns the largest subset whose lags agree, in the order of their lags. */
    static <T> List<T> largestCluster(List<T> all, ToLongFunction<T> lag) {
        List<T> sorted = all.stream().sorted(Comparator.comparingLong(lag)).toList();
        List<T> best = List.of();
        int start = 0;
        for (int end = 0; end < sorted.size(); end++) {
            while (lag.applyAsLong(sorted.get(end)) - lag.applyAsLong(sorted.get(start)) > 2 * TOLERANCE_NANOS) {
                start++;
            }
            best = end + 1 - start > best.size() ? sorted.subList(start, end + 1) : best;
        }
        return best;
    }

    /**
     * Returns the offset between the clocks. Travel lengthens the lags of one direction and shortens those of the
     * other, so it lies midway between the long and the short ones.
     */
    static <T> long offsetOf(List<T> cluster, ToLongFunction<T> lag) {
        int outliers = cluster.size() / 10;
        long low = lag.applyAsLong(cluster.get(outliers));
        return low + (lag.applyAsLong(cluster.get(cluster.size() - 1 - outliers)) - low) / 2;
    }
}
