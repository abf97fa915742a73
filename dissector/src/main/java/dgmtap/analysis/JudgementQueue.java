package dgmtap.analysis;

import dgmtap.protocol.Judgement;
import dgmtap.protocol.Report;
import dgmtap.stream.CaptureClock;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Runs {@link Judgement}s in order, and lets each wait a limited time for late evidence. A judgement passes through two
 * queues: waiting to start, and waiting to conclude.
 *
 * <p>Progress depends only on the events and their time stamps, never on the speed of other threads, so the same
 * traffic always gives the same results. Only an {@link #idle} pipe can end a wait early.
 */
final class JudgementQueue {
    /**
     * Longer than TCP reassembly waits for an acknowledged segment, so that a gap is known before a judgement is
     * forced.
     */
    private static final long TIMEOUT_NANOS = Duration.ofSeconds(3).toNanos();
    /**
     * The least time before a judgement starts. Reassembly stalls a connection for 1 s after a lost segment, and that
     * connection may carry evidence for messages on the others.
     */
    private static final long START_DELAY_NANOS = Duration.ofMillis(1500).toNanos();
    /** How many judgements are kept started but not concluded, so that the worker threads stay busy. */
    private static final int IN_FLIGHT = 512;

    /** Beyond this, judgements are forced before their timeout. */
    private static final long MAX_WAITING_BYTES = 32 << 20;
    /** An estimate of the memory that a waiting judgement takes, apart from its frame. */
    private static final int BOOKKEEPING_BYTES = 1000;

    private final CaptureClock clock = new CaptureClock();
    private final Deque<Entry> unstarted = new ArrayDeque<>();
    private final Deque<Entry> started = new ArrayDeque<>();
    private final Report report;
    private long byteCount;
    /** How long a pipe has been idle, in all. */
    private long idleNanos;

    private record Entry(Judgement judgement, long deadline, long idleBefore, long weight) {}

    JudgementQueue(Report report) {
        this.report = report;
    }

    void add(Judgement judgement, Moment moment, int frameByteCount) {
        clock.advance(moment.nanos());
        if (unstarted.isEmpty() && started.isEmpty() && judgement.isSettled()) {
            judgement.start();
            judgement.conclude(report);
            return;
        }
        Entry entry = new Entry(
                judgement, clock.nanos() + TIMEOUT_NANOS, idleNanos, (long) frameByteCount + BOOKKEEPING_BYTES);
        unstarted.add(entry);
        byteCount += entry.weight;
        proceed(START_DELAY_NANOS, IN_FLIGHT);
    }

    /** Advances the clock, and concludes all judgements that are ready. For a live source that is idle. */
    void catchUp(long nanos) {
        clock.advance(nanos);
        proceed(0, 0);
    }

    /**
     * Counts time that was spent waiting for a pipe towards the wait of the judgements that are here now. The clock
     * stays as it is, because the pipe may carry an old capture.
     */
    void idle(long nanos) {
        idleNanos += nanos;
        proceed(START_DELAY_NANOS, 0);
    }

    /** Starts and concludes all judgements, ready or not. */
    void finish() {
        while (!unstarted.isEmpty()) {
            startNext();
        }
        while (!started.isEmpty()) {
            concludeNext();
        }
    }

    private void proceed(long startDelayNanos, int inFlight) {
        while (!unstarted.isEmpty() && mayStart(unstarted.getFirst(), startDelayNanos)) {
            startNext();
        }
        // Do not time out on evidence that may still be in the first queue: measure from its oldest entry.
        long now = unstarted.isEmpty() ? clock.nanos() : unstarted.getFirst().deadline - TIMEOUT_NANOS;
        while (started.size() > inFlight
                && (started.getFirst().judgement.isReadyToConclude() || isOverdue(started.getFirst(), now))) {
            concludeNext();
        }
    }

    private boolean mayStart(Entry entry, long startDelayNanos) {
        long age = Math.max(clock.nanos() - (entry.deadline - TIMEOUT_NANOS), idleNanos - entry.idleBefore);
        return isOverdue(entry, clock.nanos()) || (age >= startDelayNanos && entry.judgement.isReadyToStart());
    }

    private boolean isOverdue(Entry entry, long now) {
        return now > entry.deadline || idleNanos - entry.idleBefore > TIMEOUT_NANOS || byteCount > MAX_WAITING_BYTES;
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
