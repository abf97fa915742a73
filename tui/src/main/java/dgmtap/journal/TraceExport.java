package dgmtap.journal;

import dgmtap.analysis.Summary;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.trace.TraceWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Supplier;

/** A snapshot of a journal's entries and filter, which can be written as a trace on any thread. */
public final class TraceExport {
    private final List<Supplier<EntryStore.Page>> pages;
    private final Filter filter;
    private final Summary summary;
    private final List<Protocol> protocols;

    /** Takes the snapshot. The caller holds the journal's monitor. */
    public TraceExport(Journal journal) {
        this.pages = journal.pages();
        this.protocols = journal.protocols();
        this.summary = journal.summary();
        boolean isWhole = journal.isFinished() && journal.first() == 0;
        this.filter = journal.timed(journal.filtered().filter().and(isWhole ? Filter.ALL : upTo(journal)));
    }

    /**
     * Returns a filter that passes everything so far, to mark the trace as partial. A trace that names a filter keeps
     * its recorded results when it is read. Otherwise it is checked again, and senders would be blamed for the messages
     * that it lacks.
     */
    private static Filter upTo(Journal journal) {
        try {
            return Filter.parse("packet <= " + journal.lastPacket(), journal.protocols());
        } catch (FilterException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Writes the entries that pass the filter, and returns the number of messages. It leaves {@code out} open. */
    public long write(Writer out, TraceWriter.Layout layout) {
        TraceWriter trace = new TraceWriter(out, layout, filter, protocols);
        pages.forEach(page -> page.get().entries().forEach(entry -> entry.replay(trace)));
        trace.finish(summary);
        return trace.messageCount();
    }
}
