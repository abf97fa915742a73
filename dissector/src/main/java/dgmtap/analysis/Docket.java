package dgmtap.analysis;

import dgmtap.protocol.Judgement;
import dgmtap.protocol.Report;
import dgmtap.stream.CaptureClock;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The two queues that judgements pass through, in order: waiting to start, and waiting to conclude. Progress depends
 * on the events alone, never on how fast other threads are, so the same traffic always gets the same verdicts.
 */
final class Docket {
    /** Longer than TCP reassembly waits for a lost segment, so that a gap is known before anything is judged. */
    private static final long PATIENCE_NANOS = Duration.ofSeconds(3).toNanos();
    /** A connection that lost a segment is held up for 1 s, and may carry what the others' next messages need. */
    private static final long HEAD_START_NANOS = Duration.ofMillis(1500).toNanos();
    /** How many judgements are left under way, to keep the other threads busy. */
    private static final int IN_FLIGHT = 512;

    private static final long MAX_WAITING_BYTES = 32 << 20;
    private static final int BOOKKEEPING_BYTES = 1000;

    private final CaptureClock clock = new CaptureClock();
    private final Deque<Entry> unstarted = new ArrayDeque<>();
    private final Deque<Entry> started = new ArrayDeque<>();
    private final Report report;
    private long byteCount;

    private record Entry(Judgement judgement, long deadline, long weight) {}

    Docket(Report report) {
        this.report = report;
    }

    void add(Judgement judgement, Moment moment, int frameByteCount) {
        clock.advance(moment.nanos());
        if (unstarted.isEmpty() && started.isEmpty() && judgement.isSettled()) {
            judgement.start();
            judgement.conclude(report);
            return;
        }
        Entry entry = new Entry(judgement, clock.nanos() + PATIENCE_NANOS, (long) frameByteCount + BOOKKEEPING_BYTES);
        unstarted.add(entry);
        byteCount += entry.weight;
        proceed(HEAD_START_NANOS, IN_FLIGHT);
    }

    /** Concludes all that waits for nothing, as a live source wants when it is idle. */
    void catchUp(long nanos) {
        clock.advance(nanos);
        proceed(0, 0);
    }

    void finish() {
        while (!unstarted.isEmpty()) {
            startNext();
        }
        while (!started.isEmpty()) {
            concludeNext();
        }
    }

    private void proceed(long headStartNanos, int inFlight) {
        while (!unstarted.isEmpty() && mayStart(unstarted.getFirst(), headStartNanos)) {
            startNext();
        }
        // Evidence counts only once it has been started, so time stands still at the first that has not.
        long now = unstarted.isEmpty() ? clock.nanos() : unstarted.getFirst().deadline - PATIENCE_NANOS;
        while (started.size() > inFlight
                && (started.getFirst().judgement.isReadyToConclude() || isOverdue(started.getFirst(), now))) {
            concludeNext();
        }
    }

    private boolean mayStart(Entry entry, long headStartNanos) {
        long age = clock.nanos() - (entry.deadline - PATIENCE_NANOS);
        return isOverdue(entry, clock.nanos()) || (age >= headStartNanos && entry.judgement.isReadyToStart());
    }

    private boolean isOverdue(Entry entry, long now) {
        return now > entry.deadline || byteCount > MAX_WAITING_BYTES;
    }

    private void startNext() {
        Entry entry = unstarted.removeFirst();
        entry.judgement.start();
        started.add(entry);
    }

    private void concludeNext() {
        Entry entry = started.removeFirst();
        byteCount -= entry.weight;
        entry.judgement.conclude(report);
    }
}
