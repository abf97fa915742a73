package dgmtap.journal;

import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.analysis.SummaryBuilder;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the results of a run on one thread, for screens on another. Whoever reads it, or anything that it hands out,
 * holds its monitor.
 */
public final class Journal implements AnalysisListener {
    /** What the indexes keep for each entry, and for each board, chat line, connection and profile. */
    private static final int ENTRY_BYTES = 40;

    private static final int THING_BYTES = 150;
    private static final int PROFILE_THINGS = 6;
    private static final int MAX_LONE_FINDINGS = 10_000;

    private final List<Protocol> protocols;
    private final Archive archive;
    private final SummaryBuilder tally = new SummaryBuilder();
    private final Directory directory = new Directory();
    private final Games games = new Games(directory);
    private final Selection everything = new Selection(Filter.ALL);
    /** Where the first finding of each group is, among those that no message carries. */
    private final Map<Finding, Long> loneFindings = new HashMap<>();

    private Selection selection = everything;
    private @Nullable Moment start;
    private @Nullable Summary soFar;
    private @Nullable Summary result;
    private long lastPacket;

    public Journal(List<Protocol> protocols, long maxByteCount) {
        this.protocols = protocols;
        this.archive = new Archive(protocols, maxByteCount);
    }

    @Override
    public boolean wantsInsights() {
        return true;
    }

    @Override
    public synchronized void message(Message message) {
        tally.message(message);
        int things = PROFILE_THINGS * directory.add(archive.end(), message) + games.add(archive.end(), message);
        add(new Entry.Said(message), things);
    }

    @Override
    public synchronized void finding(Finding finding) {
        if (tally.finding(finding) && loneFindings.size() < MAX_LONE_FINDINGS) {
            loneFindings.put(finding, archive.end());
        }
        add(new Entry.Found(finding), 0);
    }

    @Override
    public synchronized void event(String protocol, FrameEvent event) {
        if (event.kind() == FrameEvent.Kind.ENDED) {
            tally.ended(event.connection());
        }
        add(new Entry.Happened(protocol, event, directory.add(event)), 0);
    }

    /** No more results will come. */
    public synchronized void finish(Summary summary) {
        result = summary;
    }

    private void add(Entry entry, int things) {
        long first = archive.first();
        long folds = everything.steps().endRow();
        if (entry.passes(Filter.ALL)) {
            start = requireNonNullElse(start, entry.place().moment());
            everything.add(archive.end(), entry);
        }
        boolean beginsFold = everything.steps().endRow() > folds && Selection.folds(entry);
        archive.add(entry, ENTRY_BYTES + (things + (beginsFold ? PROFILE_THINGS : 0)) * (long) THING_BYTES);
        everything.frontier = archive.end();
        lastPacket = Math.max(lastPacket, entry.place().moment().packet());
        soFar = null;
        if (archive.first() > first) {
            Stream.of(everything, selection).distinct().forEach(each -> each.forgetBefore(archive.first()));
            directory.forgetBefore(archive.first());
            games.forgetBefore(archive.first());
        }
    }

    public List<Protocol> protocols() {
        return protocols;
    }

    public Directory directory() {
        return directory;
    }

    public Games games() {
        return games;
    }

    public Selection selection() {
        return selection;
    }

    /** Returns at once: the filter is tried on a thread of its own, until another takes its place. */
    public synchronized void select(Filter filter) {
        Selection chosen = filter.text().isEmpty() ? everything : new Selection(filter);
        selection = chosen;
        if (chosen != everything) {
            new Scan(this, chosen).start();
        }
    }

    /** How much of what is here the filter has been tried on, from 0 to 1. */
    public double filterProgress() {
        long count = archive.end() - archive.first();
        return count == 0 ? 1 : Math.max(0, selection.frontier - archive.first()) / (double) count;
    }

    /** Null if nothing is there yet. What has been forgotten is skipped. */
    synchronized @Nullable Supplier<Archive.Page> pageFrom(long position) {
        return position >= archive.end() ? null : archive.pageAt(Math.max(position, archive.first()));
    }

    List<Supplier<Archive.Page>> pages() {
        return archive.pages();
    }

    public Entry get(long position) {
        return archive.get(position);
    }

    /** The first position that has not been forgotten. */
    public long first() {
        return archive.first();
    }

    public long end() {
        return archive.end();
    }

    public OptionalLong positionOf(long messageIndex) {
        return archive.positionOf(messageIndex);
    }

    /** Of the first finding of a group: the message that it is about, or else its own row. */
    public OptionalLong positionOf(Finding finding) {
        Long index = finding.place().messageIndex();
        Long own = loneFindings.get(finding);
        OptionalLong about = index == null ? OptionalLong.empty() : positionOf(index);
        return about.isPresent() || own == null || own < first() ? about : OptionalLong.of(own);
    }

    public Duration timeOf(Moment moment) {
        return moment.since(requireNonNullElse(start, moment));
    }

    public long lastPacket() {
        return lastPacket;
    }

    public boolean isFinished() {
        return result != null;
    }

    /** Until the run has finished, it knows nothing of games and little of the traffic. */
    public Summary summary() {
        if (result != null) {
            return result;
        }
        soFar = soFar != null ? soFar : tally.summary(new Summary.Traffic(lastPacket, 0, 0));
        return soFar;
    }
}
