package dgmtap.clock;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out which clocks would give the lags that were seen. Each lag is the difference between two of the clocks. */
final class ClockSets {
    private static final int MAX_CLOCKS = 5;
    private static final int MAX_SETS = 12;

    private ClockSets() {}

    /** Returns the smallest sets, each as how far its clocks are ahead of its first. Empty if too many are needed. */
    static List<List<Long>> explaining(List<Long> lags) {
        List<List<Long>> sets = List.of(List.of(0L));
        for (int size = 2; size <= MAX_CLOCKS; size++) {
            sets = sets.stream()
                    .flatMap(clocks -> extensions(clocks, lags))
                    .distinct()
                    .limit(1000)
                    .toList();
            List<List<Long>> complete = new ArrayList<>();
            for (List<Long> clocks : sets) {
                if (lags.stream().allMatch(lag -> explains(clocks, lag))
                        && complete.stream().noneMatch(other -> areAlike(clocks, other))) {
                    complete.add(clocks);
                }
            }
            if (!complete.isEmpty()) {
                return complete.subList(0, Math.min(complete.size(), MAX_SETS));
            }
        }
        return List.of();
    }

    /** Returns the index of the clock that is so far ahead, or -1. */
    static int indexOf(List<Long> clocks, long aheadNanos) {
        return IntStream.range(0, clocks.size())
                .filter(index -> Lags.areClose(clocks.get(index), aheadNanos))
                .findFirst()
                .orElse(-1);
    }

    private static Stream<List<Long>> extensions(List<Long> clocks, List<Long> lags) {
        return lags.stream()
                .filter(lag -> !explains(clocks, lag))
                .limit(MAX_SETS)
                .flatMap(lag -> clocks.stream().flatMap(clock -> Stream.of(clock + lag, clock - lag)))
                .map(added -> Stream.concat(clocks.stream(), Stream.of(added))
                        .map(clock -> clock - Math.min(0, added))
                        .sorted()
                        .toList());
    }

    private static boolean explains(List<Long> clocks, long lag) {
        return clocks.stream().anyMatch(clock -> indexOf(clocks, clock + lag) >= 0);
    }

    private static boolean areAlike(List<Long> clocks, List<Long> others) {
        return clocks.stream().allMatch(clock -> indexOf(others, clock) >= 0);
    }
}
