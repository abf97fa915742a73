package dgmtap.merge;

import dgmtap.clock.ClockAlignment;
import dgmtap.clock.FilePart;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.Silence;
import dgmtap.stream.Moment;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The files, and all that their scan has found out about their clocks. */
record Timeline(List<? extends CaptureFile> files, ClockAlignment alignment, Map<FilePart, MixedClocks> mixed) {
    /** Returns the name that a packet's moment has for its file, which is null if there is only one. */
    @Nullable
    String fileName(int file) {
        return files.size() > 1 ? files.get(file).name() : null;
    }

    long startOf(FilePart part) {
        return part.startNanos() - alignment.aheadNanos(part);
    }

    long endOf(FilePart part) {
        return part.endNanos() - alignment.aheadNanos(part);
    }

    /** Returns the silences of these parts that may be steps of the clock, with corrected times. */
    List<Silence> suspectSilences(List<FilePart> parts) {
        return parts.stream()
                .flatMap(part -> part.suspectSilences().stream()
                        .map(each -> new Silence(each.from() - alignment.aheadNanos(part), each.nanos())))
                .toList();
    }

    /** Returns those of the parts that share some corrected time with another of them. */
    Set<FilePart> overlapping(List<FilePart> parts) {
        Set<FilePart> overlapping = new HashSet<>();
        FilePart endsLast = null;
        for (FilePart part :
                parts.stream().sorted(Comparator.comparingLong(this::startOf)).toList()) {
            if (endsLast != null && startOf(part) < endOf(endsLast)) {
                overlapping.add(part);
                overlapping.add(endsLast);
            }
            endsLast = endsLast == null || endOf(part) > endOf(endsLast) ? part : endsLast;
        }
        return overlapping;
    }

    /** Returns the moment of a part's first packet, with its corrected time. */
    Moment firstOf(FilePart part) {
        return new Moment(
                startOf(part),
                part.first().packet(),
                fileName(part.file()),
                part.first().packet());
    }
}
