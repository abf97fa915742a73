package dgmtap.extract;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Searches for a small set of connections in which some wanted ones keep their verdicts. */
final class EvidenceSearch {
    /** Analyses some connections alone. */
    interface Trial {
        boolean repeatsVerdicts(Set<Long> connections) throws IOException;
    }

    private EvidenceSearch() {}

    /**
     * Takes the first candidate that passes, and then tries to do without ever smaller parts of what it adds to the
     * wanted connections. Returns null if no candidate passes.
     *
     * @param candidates supersets of {@code wanted}, from the smallest
     * @param maxRemovals how many parts to try
     */
    static @Nullable Set<Long> find(Set<Long> wanted, List<Set<Long>> candidates, long maxRemovals, Trial trial)
            throws IOException {
        for (Set<Long> candidate : candidates.stream().distinct().toList()) {
            if (trial.repeatsVerdicts(candidate)) {
                return shrink(candidate, wanted, maxRemovals, trial);
            }
        }
        return null;
    }

    private static Set<Long> shrink(Set<Long> passing, Set<Long> wanted, long maxRemovals, Trial trial)
            throws IOException {
        Set<Long> best = passing;
        long removalsLeft = maxRemovals;
        int partSize = passing.size() - wanted.size();
        while (partSize > 1) {
            partSize = (partSize + 1) / 2;
            List<Long> added = new ArrayList<>(best);
            added.removeIf(wanted::contains);
            added.sort(null);
            for (int start = 0; start < added.size() && removalsLeft > 0; start += partSize) {
                Set<Long> smaller = new HashSet<>(best);
                added.subList(start, Math.min(start + partSize, added.size())).forEach(smaller::remove);
                removalsLeft--;
                if (smaller.size() > wanted.size() && trial.repeatsVerdicts(smaller)) {
                    best = smaller;
                }
            }
        }
        return best;
    }
}
