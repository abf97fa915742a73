package dgmtap.journal;

import dgmtap.analysis.Summary;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.trace.TraceWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Supplier;

/** What a journal shows at one moment, to be written as a trace on any thread. */
public final class Export {
    private final List<Supplier<Archive.Page>> pages;
    private final Filter filter;
    private final Summary summary;

    /** The caller holds the journal's monitor. */
    public Export(Journal journal) {
        this.pages = journal.pages();
        this.summary = journal.summary();
        boolean isWhole = journal.isFinished() && journal.first() == 0;
        this.filter = journal.selection().filter().and(isWhole ? Filter.ALL : upTo(journal));
    }

    /** A trace that names a filter keeps its verdicts. Judged again, a part would blame senders for what it lacks. */
    private static Filter upTo(Journal journal) {
        try {
            return Filter.parse("packet <= " + journal.lastPacket(), journal.protocols());
        } catch (FilterException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns how many messages it wrote. */
    public long write(Writer out, TraceWriter.Layout layout) {
        TraceWriter trace = new TraceWriter(out, layout, filter);
        pages.forEach(page -> page.get().entries().forEach(entry -> entry.replay(trace)));
        trace.finish(summary);
        return trace.messageCount();
    }
}
