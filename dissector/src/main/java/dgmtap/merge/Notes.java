package dgmtap.merge;

import dgmtap.clock.Link;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.Run;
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
import java.util.stream.Collectors;

/** Words the notes that say how captures were put together. */
final class Notes {
    /** A smaller offset is corrected without a note. It may be no more than the time that packets travel. */
    private static final long MIN_OFFSET_NANOS = Duration.ofMillis(100).toNanos();

    private final Timeline timeline;

    Notes(Timeline timeline) {
        this.timeline = timeline;
    }

    static Finding untrusted(Moment moment, String reason) {
        return note(
                CommonRules.CLOCK_UNTRUSTED,
                moment,
                reason + "; nobody is blamed for the time or the order of messages");
    }

    Finding unrelated(Run first) {
        String message =
                nameOf(first) + " has no connection in common with what was read before it, and is judged by itself";
        return note(CommonRules.CAPTURES_UNRELATED, timeline.firstOf(first), message);
    }

    /** Returns the notes on every correction of time and order. */
    List<Finding> corrections(List<Session> sessions) {
        List<Finding> notes = new ArrayList<>();
        for (Link link : timeline.alignment().links()) {
            if (Math.abs(link.aheadNanos()) >= MIN_OFFSET_NANOS) {
                notes.add(link.kind() == Link.Kind.SHARED_SEGMENTS ? offset(link) : step(link));
            }
        }
        for (Session session : sessions) {
            Run previous = null;
            for (Run run : session.runs()) {
                MixedClocks.Guess guess = session.guesses().get(run);
                if (guess != null) {
                    notes.add(mixed(run, guess));
                }
                if (previous != null
                        && previous.file() == run.file()
                        && timeline.startOf(run) < timeline.endOf(previous)) {
                    notes.add(reordered(run.index() > previous.index() ? run : previous));
                }
                previous = run;
            }
        }
        return notes;
    }

    private Finding offset(Link link) {
        String message = "the clock of " + nameOf(link.to()) + " is " + Offsets.describe(link.aheadNanos())
                + (link.aheadNanos() > 0 ? " ahead of" : " behind") + " that of " + nameOf(link.from())
                + ", going by segments that both saw; they have been put in step";
        return note(CommonRules.CLOCK_OFFSET, timeline.firstOf(link.to()), message)
                .about("hosts " + Math.round(Math.abs(link.aheadNanos()) / (double) MIN_OFFSET_NANOS))
                .citing(Evidence.ofPacket("the other clock's first packet", timeline.firstOf(link.from())));
    }

    private Finding step(Link link) {
        Moment moment = timeline.firstOf(link.to());
        String message = "the clock steps " + (link.aheadNanos() > 0 ? "forward" : "back") + " by "
                + (link.kind() == Link.Kind.ESTIMATED_STEP ? "about " : "") + Offsets.describe(link.aheadNanos())
                + " at " + moment.packetName() + "; the times have been corrected";
        return note(CommonRules.CLOCK_OFFSET, moment, message).about("step at " + moment.packetName());
    }

    private Finding mixed(Run run, MixedClocks.Guess guess) {
        String offsets = guess.clocks().stream().skip(1).map(Offsets::describe).collect(Collectors.joining(" and "));
        String file = timeline.fileName(run.file());
        String message = (file == null ? "the file" : file) + " mixes the captures of hosts whose clocks differ by "
                + offsets + ", going by segments that it has twice; they have been put in step";
        return note(CommonRules.CLOCK_OFFSET, timeline.firstOf(run), message).about("mixed " + run.index());
    }

    private Finding reordered(Run run) {
        Moment moment = timeline.firstOf(run);
        String message = "time goes back at " + moment.packetName()
                + "; the parts of the file have been read in the order of time";
        return note(CommonRules.CAPTURE_REORDERED, moment, message);
    }

    private String nameOf(Run run) {
        String file = timeline.fileName(run.file());
        return file != null && run.skippedCount() == 0
                ? file
                : "the part from " + timeline.firstOf(run).packetName() + " on";
    }

    private static Finding note(Rule rule, Moment moment, String message) {
        return Finding.of(rule, new Place(moment, null, null), null, message);
    }
}
