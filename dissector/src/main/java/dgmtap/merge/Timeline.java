package dgmtap.merge;

import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import dgmtap.clock.Alignment;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.Run;
import dgmtap.stream.Moment;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files, and all that their survey has found out about their clocks. */
record Timeline(List<? extends CaptureFile> files, Alignment alignment, Map<Run, MixedClocks> mixed) {
    /** Returns the name that a packet's moment has for its file, which is null if there is only one. */
    @Nullable
    String fileName(int file) {
        return files.size() > 1 ? files.get(file).name() : null;
    }

    long startOf(Run run) {
        return run.startNanos() - alignment.aheadNanos(run);
    }

    long endOf(Run run) {
        return run.endNanos() - alignment.aheadNanos(run);
    }

    /** Returns those of the runs that share some corrected time with another of them. */
    Set<Run> overlapping(List<Run> runs) {
        Set<Run> overlapping = new HashSet<>();
        Run endsLast = null;
        for (Run run : runs.stream().sorted(Comparator.comparingLong(this::startOf)).toList()) {
            if (endsLast != null && startOf(run) < endOf(endsLast)) {
                overlapping.add(run);
                overlapping.add(endsLast);
            }
            endsLast = endsLast == null || endOf(run) > endOf(endsLast) ? run : endsLast;
        }
        return overlapping;
    }

    /** Returns the moment of a run's first packet, with its corrected time. */
    Moment firstOf(Run run) {
        return new Moment(
                startOf(run),
                run.first().packet(),
                fileName(run.file()),
                run.first().packet());
    }
}
