package dgmtap.merge;

import dgmtap.clock.FilePart;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.PartRelation;
import dgmtap.clock.Silence;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.stream.Moment;
import dgmtap.text.Offsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Words the notes that say how captures were put together. */
final class MergeFindings {
    /** A smaller offset is corrected without a note. It may be no more than the time that packets travel. */
    private static final long MIN_OFFSET_NANOS = Duration.ofMillis(100).toNanos();

    private final Timeline timeline;

    MergeFindings(Timeline timeline) {
        this.timeline = timeline;
    }

    static Finding untrusted(Moment moment, String reason) {
        return note(
                CommonRules.CLOCK_UNTRUSTED,
                moment,
                reason + "; nobody is blamed for the time or the order of messages");
    }

    /** Casts doubt on the findings with these codes, or on all if there is no code. */
    static Finding untrusted(Moment moment, Silence silence, Set<String> codes) {
        String reason = "all traffic stops for " + Offsets.describe(silence.nanos())
                + " and then goes on, so the clock may have stepped forward";
        return codes.isEmpty()
                ? untrusted(moment, reason)
                : note(
                                CommonRules.CLOCK_UNTRUSTED,
                                moment,
                                reason + "; nobody is blamed for " + String.join(" or ", codes))
                        .about(String.join(" ", codes));
    }

    Finding unrelated(FilePart first) {
        String message =
                nameOf(first) + " has no connection in common with what was read before it, and is judged by itself";
        return note(CommonRules.CAPTURES_UNRELATED, timeline.firstOf(first), message);
    }

    /** Returns the notes on every correction of time and order. */
    List<Finding> corrections(List<MergeGroup> mergeGroups) {
        List<Finding> notes = new ArrayList<>();
        for (PartRelation relation : timeline.alignment().relations()) {
            if (Math.abs(relation.aheadNanos()) >= MIN_OFFSET_NANOS) {
                notes.add(relation.kind() == PartRelation.Kind.SHARED_SEGMENTS ? offset(relation) : step(relation));
            }
        }
        for (MergeGroup mergeGroup : mergeGroups) {
            FilePart previous = null;
            for (FilePart part : mergeGroup.parts()) {
                MixedClocks.Guess guess = mergeGroup.guesses().get(part);
                if (guess != null) {
                    notes.add(mixed(part, guess));
                }
                if (previous != null
                        && previous.file() == part.file()
                        && timeline.startOf(part) < timeline.endOf(previous)) {
                    notes.add(reordered(part.index() > previous.index() ? part : previous));
                }
                previous = part;
            }
        }
        return notes;
    }

    private Finding offset(PartRelation relation) {
        String message = "the clock of " + nameOf(relation.to()) + " is " + Offsets.describe(relation.aheadNanos())
                + (relation.aheadNanos() > 0 ? " ahead of" : " behind") + " that of " + nameOf(relation.from())
                + ", going by segments that both saw; they have been put in step";
        return note(CommonRules.CLOCK_OFFSET, timeline.firstOf(relation.to()), message)
                .about("hosts " + Math.round(Math.abs(relation.aheadNanos()) / (double) MIN_OFFSET_NANOS))
                .citing(Evidence.ofPacket("the other clock's first packet", timeline.firstOf(relation.from())));
    }

    private Finding step(PartRelation relation) {
        Moment moment = timeline.firstOf(relation.to());
        String message = "the clock steps " + (relation.aheadNanos() > 0 ? "forward" : "back") + " by "
                + (relation.kind() == PartRelation.Kind.ESTIMATED_STEP ? "about " : "")
                + Offsets.describe(relation.aheadNanos())
                + " at " + moment.packetName() + "; the times have been corrected";
        return note(CommonRules.CLOCK_OFFSET, moment, message).about("step at " + moment.packetName());
    }

    private Finding mixed(FilePart part, MixedClocks.Guess guess) {
        String offsets = guess.clocks().stream().skip(1).map(Offsets::describe).collect(Collectors.joining(" and "));
        String file = timeline.fileName(part.file());
        String message = (file == null ? "the file" : file) + " mixes the captures of hosts whose clocks differ by "
                + offsets + ", going by segments that it has twice; they have been put in step";
        return note(CommonRules.CLOCK_OFFSET, timeline.firstOf(part), message).about("mixed " + part.index());
    }

    private Finding reordered(FilePart part) {
        Moment moment = timeline.firstOf(part);
        String message = "time goes back at " + moment.packetName()
                + "; the parts of the file have been read in the order of time";
        return note(CommonRules.CAPTURE_REORDERED, moment, message);
    }

    private String nameOf(FilePart part) {
        String file = timeline.fileName(part.file());
        return file != null && part.skippedCount() == 0
                ? file
                : "the part from " + timeline.firstOf(part).packetName() + " on";
    }

    private static Finding note(Rule rule, Moment moment, String message) {
        return Finding.of(rule, new Place(moment, null, null), null, message);
    }
}
