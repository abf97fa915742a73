package dgmtap.merge;

import dgmtap.clock.MixedClocks;
import dgmtap.clock.Run;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs that are read together, in the order of their corrected times. Each session is judged by itself.
 *
 * @param guesses which clock stamped which flow, for the runs that have several
 * @param doubt why the order of its packets cannot be trusted; null if it can
 */
record Session(
        List<Run> runs,
        Map<Run, MixedClocks.Guess> guesses,
        @Nullable String doubt) {
    long packetCount() {
        return runs.stream().mapToLong(Run::packetCount).sum();
    }

    Session with(Run run, MixedClocks.Guess guess) {
        Map<Run, MixedClocks.Guess> changed = new HashMap<>(guesses);
        changed.put(run, guess);
        return new Session(runs, changed, doubt);
    }

    Session doubting(String reason) {
        return new Session(runs, guesses, reason);
    }
}
