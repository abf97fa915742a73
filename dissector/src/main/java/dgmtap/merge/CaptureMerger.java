package dgmtap.merge;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.ReadResult;
import dgmtap.capture.CaptureReader;
import dgmtap.capture.DamagedCaptureException;
import dgmtap.capture.Packet;
import dgmtap.clock.ClockAlignment;
import dgmtap.clock.FilePart;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.SingleClockCheck;
import dgmtap.clock.TimeStampScan;
import dgmtap.files.FileErrors;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.stream.Moment;
import dgmtap.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads captures twice: first to scan their time stamps, and then into an analysis. */
public final class CaptureMerger {
    private final TimeStampScan scan = new TimeStampScan();
    private final List<? extends CaptureFile> files;
    private final Map<Integer, IOException> failures = new TreeMap<>();
    private final long[] packetCounts;
    private final Moment[] lastMoments;
    private final Map<FilePart, MixedClocks> mixed;

    /** Scans the files. One that cannot be read to its end is reported by {@link #readInto}. */
    public CaptureMerger(List<? extends CaptureFile> files) {
        this.files = files;
        this.packetCounts = new long[files.size()];
        this.lastMoments = new Moment[files.size()];
        Arrays.fill(lastMoments, new Moment(0, 0));
        for (int file = 0; file < files.size(); file++) {
            try (CaptureFile.Opened opened = files.get(file).open(false)) {
                for (Packet packet = opened.reader().next();
                        packet != null;
                        packet = opened.reader().next()) {
                    scan.add(packet);
                    packetCounts[file]++;
                    lastMoments[file] = packet.moment();
                }
            } catch (IOException e) {
                failures.put(file, e);
            }
            scan.endFile();
        }
        this.mixed = MixedClocks.find(scan);
    }

    /** Tells quickly that a file can be read as it is. If it returns false, {@link #isPlain} may still be true. */
    public static boolean isEvidentlyPlain(CaptureFile file) {
        SingleClockCheck check = new SingleClockCheck();
        try (CaptureFile.Opened opened = file.open(false)) {
            CaptureReader reader = opened.reader();
            for (Packet packet = reader.next(); packet != null; packet = reader.next()) {
                if (!check.add(packet)) {
                    return false;
                }
            }
        } catch (IOException e) {
            // The pass that gives the results ends at the same place, and reports why.
        }
        return check.isConfirmed();
    }

    /** Whether there is one file, in order and with one clock, which can be read as it is. */
    public boolean isPlain() {
        return files.size() == 1
                && scan.parts().size() <= 1
                && mixed.isEmpty()
                && scan.parts().stream().allMatch(part -> part.suspectSilences().isEmpty());
    }

    /** Feeds all packets to the analysis, and finishes it. */
    public ReadResult readInto(Analysis analysis) {
        Timeline timeline = new Timeline(files, new ClockAlignment(scan), mixed);
        MergePlanner planner = new MergePlanner(timeline, analysis);
        List<MergeGroup> mergeGroups = planner.mergeGroups();
        MergeFindings notes = new MergeFindings(timeline);
        PacketFeed feed = new PacketFeed(analysis);
        long position = 0;
        for (MergeGroup mergeGroup : mergeGroups) {
            FilePart first = Collections.min(mergeGroup.parts(), Comparator.comparingLong(timeline::startOf));
            if (position > 0) {
                feed.startAfresh();
                analysis.reportNow(notes.unrelated(first));
            }
            String doubt = scan.hasUnexplainedJump() ? "time jumps too often to be put in order" : mergeGroup.doubt();
            if (doubt != null) {
                analysis.reportNow(MergeFindings.untrusted(timeline.firstOf(first), doubt));
            } else {
                planner.silenceDoubt(mergeGroup).ifPresent(analysis::reportNow);
            }
            MergedPacketFeeder playback = new MergedPacketFeeder(timeline, mergeGroup, feed, true);
            position = playback.play(position);
            failures.putAll(playback.failures());
        }
        feed.endConnections();
        notes.corrections(mergeGroups).forEach(feed::report);
        String damage = null;
        for (Map.Entry<Integer, IOException> failure : failures.entrySet()) {
            Finding finding = truncation(timeline, failure.getKey(), failure.getValue());
            feed.report(finding);
            damage = damage == null && isDamage(failure.getValue()) ? finding.message() : damage;
        }
        return new ReadResult(feed.finish(), damage != null ? damage : feed.whyUnreadable());
    }

    private Finding truncation(Timeline timeline, int file, IOException failure) {
        String name = timeline.fileName(file);
        String what = packetCounts[file] == 0
                ? " gives no packets: "
                : " breaks off after " + Words.count(packetCounts[file], "packet") + ": ";
        Moment last =
                new Moment(lastMoments[file].nanos(), lastMoments[file].packet(), name, lastMoments[file].packet());
        String message = (name == null ? "the file" : name) + what + FileErrors.reason(failure);
        return Finding.of(CommonRules.CAPTURE_TRUNCATED, new Place(last, null, null), null, message)
                .about(name == null ? "" : name);
    }

    private static boolean isDamage(IOException failure) {
        return !(failure instanceof CaptureFile.EmptyFileException
                || (failure instanceof DamagedCaptureException damaged && damaged.isCutShort()));
    }
}
