package dgmtap.merge;

import dgmtap.clock.FilePart;
import dgmtap.clock.MixedClocks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Parts that are read together, in the order of their corrected times. Each group is judged by itself.
 *
 * @param guesses which clock stamped which flow, for the parts that have several
 * @param doubt why the order of its packets cannot be trusted; null if it can
 */
record MergeGroup(
        List<FilePart> parts,
        Map<FilePart, MixedClocks.Guess> guesses,
        @Nullable String doubt) {
    long packetCount() {
        return parts.stream().mapToLong(FilePart::packetCount).sum();
    }

    MergeGroup with(FilePart part, MixedClocks.Guess guess) {
        Map<FilePart, MixedClocks.Guess> changed = new HashMap<>(guesses);
        changed.put(part, guess);
        return new MergeGroup(parts, changed, doubt);
    }

    MergeGroup doubting(String reason) {
        return new MergeGroup(parts, guesses, reason);
    }
}
