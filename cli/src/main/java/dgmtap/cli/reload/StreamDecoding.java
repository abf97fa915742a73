package dgmtap.cli.reload;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.SourceHistory;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Failure;
import dgmtap.finding.Finding;
import dgmtap.journal.Journal;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fills a screen's journal from a source that cannot be read twice. At first it listens to the source's own analysis.
 * After a reload, a second analysis of that one's input fills a new journal.
 */
public final class StreamDecoding implements AnalysisListener {
    private static final long MAX_HISTORY_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

    private final long maxJournalBytes;
    private final Consumer<String> notices;
    private final SourceHistory history = new SourceHistory(MAX_HISTORY_BYTES);
    private volatile @Nullable Journal first;
    private volatile Journal journal;
    private volatile CompletableFuture<Optional<Summary>> replayed =
            CompletableFuture.completedFuture(Optional.empty());

    public StreamDecoding(List<Protocol> protocols, long maxJournalBytes, Consumer<String> notices) {
        this.maxJournalBytes = maxJournalBytes;
        this.notices = notices;
        this.journal = new Journal(protocols, maxJournalBytes);
        this.first = journal;
    }

    /** Returns the journal that is being filled now. */
    public Journal journal() {
        return journal;
    }

    /** Keeps the input of the source's analysis, which {@link #decodeAgain} needs. Call it before any traffic. */
    public void keepInputOf(Analysis analysis) {
        analysis.keepInputIn(history);
    }

    /** Begins to fill a new journal, first from the kept input and then from what follows. */
    public Journal decodeAgain(List<Protocol> protocols, Function<AnalysisListener, Analysis> newAnalysis) {
        if (history.isEmpty() && hasMessages(journal)) {
            throw new Failure("a trace from a pipe cannot be decoded again; name its file instead");
        }
        Journal next = new Journal(protocols, maxJournalBytes);
        SourceHistory.Replay replay = history.replayInto(newAnalysis.apply(next));
        if (!replay.isWhole()) {
            notices.accept("the oldest traffic was not kept, so the screen and the summary now begin later");
        }
        first = null;
        journal = next;
        replayed = Daemons.supply("decode again", () -> {
            Optional<Summary> summary = replay.run();
            summary.ifPresent(next::finish);
            return summary;
        });
        return next;
    }

    private static boolean hasMessages(Journal journal) {
        synchronized (journal) {
            return journal.summary().messages() > 0;
        }
    }

    /** Whether decoding again has ended on an internal error, which {@link #rethrow} then throws. */
    public boolean hasFailed() {
        return replayed.isCompletedExceptionally();
    }

    public void rethrow() {
        Daemons.rethrow(replayed);
    }

    /** Takes the summary of the source's analysis, and returns the one by the latest descriptions. */
    public Summary finish(Summary ofSource) {
        toFirst(each -> each.finish(ofSource));
        Optional<Summary> latest =
                replayed.exceptionally(bug -> Optional.empty()).join();
        rethrow();
        return latest.orElse(ofSource);
    }

    @Override
    public boolean wantsInsights() {
        return true;
    }

    @Override
    public void started(Moment moment) {
        toFirst(each -> each.started(moment));
    }

    @Override
    public void message(Message message) {
        toFirst(each -> each.message(message));
    }

    @Override
    public void finding(Finding finding) {
        toFirst(each -> each.finding(finding));
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        toFirst(each -> each.event(protocol, event));
    }

    private void toFirst(Consumer<Journal> result) {
        Optional.ofNullable(first).ifPresent(result);
    }
}
