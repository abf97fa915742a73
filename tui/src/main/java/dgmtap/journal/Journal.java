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
import dgmtap.text.PacketLabel;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the results of an analysis for the screens.
 *
 * <p>The analysis calls the listener's methods on its own thread, and they synchronise on the journal. Any other thread
 * must hold the journal's monitor while it reads the journal or an index that the journal returned.
 */
public final class Journal implements AnalysisListener {
    /** An estimate of the memory that the indexes keep for every entry. */
    private static final int ENTRY_BYTES = 40;

    /** An estimate for one board. Chat lines, connections, profiles and folded runs count as several such units. */
    private static final int INDEX_UNIT_BYTES = 150;

    private static final int UNITS_PER_PROFILE = 6;
    private static final int MAX_STANDALONE_FINDINGS = 10_000;

    private final List<Protocol> protocols;
    private final EntryStore store;
    private final SummaryBuilder summaryBuilder = new SummaryBuilder();
    private final ConnectionIndex connectionIndex = new ConnectionIndex();
    private final PacketIndex packets = new PacketIndex();
    private final GameIndex games = new GameIndex(connectionIndex);
    private final FilteredEntries unfiltered = new FilteredEntries(Filter.ALL, true);
    /** The position of the first finding of each group, for findings that are not attached to a message. */
    private final Map<Finding, Long> standaloneFindingPositions = new HashMap<>();

    private FilteredEntries filtered = unfiltered;
    private volatile @Nullable Moment firstPacket;
    private @Nullable Moment start;
    private @Nullable Summary interimSummary;
    private @Nullable Summary finalSummary;
    private long lastPacket;
    private int longestPacketLabel;

    /**
     * Creates an empty journal.
     *
     * @param protocols those of the analysis, which decode stored messages again
     * @param maxByteCount roughly how much memory it may use before it evicts the oldest entries
     */
    public Journal(List<Protocol> protocols, long maxByteCount) {
        this.protocols = protocols;
        this.store = new EntryStore(protocols, maxByteCount);
    }

    @Override
    public boolean wantsInsights() {
        return true;
    }

    @Override
    public void started(Moment first) {
        firstPacket = first;
    }

    /** Returns the filter with its times counted from the first packet. */
    public Filter timed(Filter filter) {
        return filter.startingAt(firstPacket);
    }

    @Override
    public synchronized void message(Message message) {
        summaryBuilder.message(message);
        int indexUnits =
                UNITS_PER_PROFILE * connectionIndex.add(store.end(), message) + games.add(store.end(), message);
        add(new Entry.MessageEntry(message), indexUnits);
    }

    @Override
    public synchronized void finding(Finding finding) {
        if (summaryBuilder.finding(finding) && standaloneFindingPositions.size() < MAX_STANDALONE_FINDINGS) {
            standaloneFindingPositions.put(finding, store.end());
        }
        add(new Entry.FindingEntry(finding), 0);
    }

    @Override
    public synchronized void event(String protocol, FrameEvent event) {
        if (event.kind() == FrameEvent.Kind.ENDED) {
            summaryBuilder.ended(event.connection());
        }
        add(new Entry.EventEntry(protocol, event, connectionIndex.add(event)), 0);
    }

    /** Records that the analysis has ended, with its summary. */
    public synchronized void finish(Summary summary) {
        finalSummary = summary;
    }

    private void add(Entry entry, int indexUnits) {
        long first = store.first();
        long foldedRowCount = unfiltered.foldedRows().endRow();
        if (entry.passes(Filter.ALL)) {
            start = requireNonNullElse(start, entry.place().moment());
            unfiltered.add(store.end(), entry);
            packets.add(store.end(), entry.place().moment());
        }
        boolean beginsRun = unfiltered.foldedRows().endRow() > foldedRowCount && FilteredEntries.isFoldable(entry);
        store.add(entry, ENTRY_BYTES + (indexUnits + (beginsRun ? UNITS_PER_PROFILE : 0)) * (long) INDEX_UNIT_BYTES);
        unfiltered.nextPosition = store.end();
        Moment moment = entry.place().moment();
        lastPacket = Math.max(lastPacket, moment.packet());
        longestPacketLabel = Math.max(
                longestPacketLabel,
                PacketLabel.of(moment.file(), moment.packet()).length());
        interimSummary = null;
        if (store.first() > first) {
            Stream.of(unfiltered, filtered).distinct().forEach(each -> each.evictBefore(store.first()));
            connectionIndex.evictBefore(store.first());
            games.evictBefore(store.first());
            packets.evictBefore(store.first());
        }
    }

    public List<Protocol> protocols() {
        return protocols;
    }

    public ConnectionIndex connectionIndex() {
        return connectionIndex;
    }

    public GameIndex games() {
        return games;
    }

    /** Returns the entries that have passed the current filter so far. */
    public FilteredEntries filtered() {
        return filtered;
    }

    /**
     * Replaces the filter, and returns at once. A background thread applies it to old and new entries.
     *
     * @param folds whether routine messages that pass are folded into runs. Without a filter they always are
     */
    public synchronized void setFilter(Filter filter, boolean folds) {
        FilteredEntries chosen = filter.text().isEmpty() ? unfiltered : new FilteredEntries(filter, folds);
        filtered = chosen;
        if (chosen != unfiltered) {
            new FilterTask(this, chosen).start();
        }
    }

    /** Returns the share of the stored entries that the filter has been applied to, from 0 to 1. */
    public double filterProgress() {
        long count = store.end() - store.first();
        return count == 0 ? 1 : Math.max(0, filtered.nextPosition - store.first()) / (double) count;
    }

    /**
     * Returns the page that holds a position, or the oldest page if that position has been evicted; null if the
     * position has no entry yet.
     */
    synchronized @Nullable Supplier<EntryStore.Page> pageFrom(long position) {
        return position >= store.end() ? null : store.pageAt(Math.max(position, store.first()));
    }

    /** Returns the page that holds a position below {@link #end}; null if that position has been evicted. */
    synchronized @Nullable Supplier<EntryStore.Page> pageWith(long position) {
        return position < store.first() ? null : store.pageAt(position);
    }

    List<Supplier<EntryStore.Page>> pages() {
        return store.pages();
    }

    /** Returns the entry at a position from {@link #first} up to, but not including, {@link #end}. */
    public Entry get(long position) {
        return store.get(position);
    }

    /** Returns the position of the oldest entry that has not been evicted. */
    public long first() {
        return store.first();
    }

    /** Returns the position that the next entry will get. */
    public long end() {
        return store.end();
    }

    /** Returns the position of the message with this index; empty if it has been evicted or has not arrived. */
    public OptionalLong positionOf(long messageIndex) {
        return store.positionOf(messageIndex);
    }

    /**
     * Returns where to show the first finding of a group: at the message that it is about, or else at its own entry.
     * Empty if neither is stored.
     */
    public OptionalLong positionOf(Finding finding) {
        Long index = finding.place().messageIndex();
        Long own = standaloneFindingPositions.get(finding);
        OptionalLong about = index == null ? OptionalLong.empty() : positionOf(index);
        return about.isPresent() || own == null || own < first() ? about : OptionalLong.of(own);
    }

    /**
     * Returns the position of the first entry of a packet. If the packet has none, it is that of the next packet in the
     * same file that has one; empty if there is no such packet.
     *
     * @param file as in {@link Moment#file}
     */
    public OptionalLong positionOfPacket(@Nullable String file, long packet) {
        return packets.candidates(file, packet)
                .filter(position -> position >= first() && position < end())
                .filter(position -> {
                    Entry entry = get(position);
                    Moment moment = entry.place().moment();
                    return entry.passes(Filter.ALL) && Objects.equals(moment.file(), file) && moment.packet() >= packet;
                })
                .reduce((best, other) -> packetAt(other) < packetAt(best) ? other : best);
    }

    private long packetAt(long position) {
        return get(position).place().moment().packet();
    }

    /** Returns the names of the files that the entries come from; none unless several files are read. */
    public List<String> files() {
        return packets.files();
    }

    /** Returns the time from the first entry that was shown to a moment. */
    public Duration timeOf(Moment moment) {
        return moment.since(requireNonNullElse(start, moment));
    }

    /** Returns the highest packet number so far. */
    public long lastPacket() {
        return lastPacket;
    }

    /** Returns the length of the longest {@link PacketLabel} of an entry. */
    public int longestPacketLabel() {
        return longestPacketLabel;
    }

    public boolean isFinished() {
        return finalSummary != null;
    }

    /** Returns the final summary or, before {@link #finish}, an interim one without games or byte counts. */
    public Summary summary() {
        if (finalSummary != null) {
            return finalSummary;
        }
        interimSummary =
                interimSummary != null ? interimSummary : summaryBuilder.summary(new Summary.Traffic(lastPacket, 0, 0));
        return interimSummary;
    }
}
