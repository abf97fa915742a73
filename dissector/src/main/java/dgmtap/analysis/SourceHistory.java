package dgmtap.analysis;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest input of an analysis whose source cannot be read twice, so that it can be analysed again with other
 * protocols. A {@link Replay} gets what was kept, and then all that follows. It is thread-safe.
 *
 * <p>If a replay falls behind by more than the history holds, the first analysis waits for it. The source then treats
 * that as it treats any slow analysis.
 */
public final class SourceHistory {
    private static final int STEP_BYTES = 200;

    private final long maxByteCount;
    private final Deque<Step> kept = new ArrayDeque<>();
    private long keptByteCount;
    private boolean hasForgotten;
    private @Nullable Moment first;
    private @Nullable Replay current;
    private Summary.@Nullable Traffic total;

    private record Step(Consumer<Replay> action, long byteCount) {}

    public SourceHistory(long maxByteCount) {
        this.maxByteCount = maxByteCount;
    }

    /** Keeps an input, whose payload counts towards the limit. */
    void add(Bytes payload, Consumer<Replay> input) {
        keep(new Step(input, STEP_BYTES + payload.size()));
    }

    /** Passes on the passing of time, which is not kept: the moments of the kept events tell it. */
    synchronized void pass(Consumer<Analysis> tick) {
        offer(new Step(replay -> tick.accept(replay.analysis), STEP_BYTES));
    }

    synchronized void start(Moment moment) {
        first = moment;
        pass(analysis -> analysis.start(moment));
    }

    synchronized void end(Summary.Traffic traffic) {
        total = traffic;
        notifyAll();
    }

    private synchronized void keep(Step step) {
        kept.add(step);
        keptByteCount += step.byteCount;
        while (keptByteCount > maxByteCount) {
            keptByteCount -= kept.remove().byteCount;
            hasForgotten = true;
        }
        offer(step);
    }

    private void offer(Step step) {
        Replay replay = current;
        if (replay != null) {
            replay.waiting.add(step);
            replay.waitingByteCount += step.byteCount;
            notifyAll();
            while (!replay.isStopped && replay.waitingByteCount > maxByteCount) {
                awaitChange(replay);
            }
        }
    }

    @SuppressWarnings("WaitNotInLoop") // Its callers loop.
    private void awaitChange(Replay replay) {
        try {
            wait();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            replay.stop();
        }
    }

    /** Whether it has had no traffic, as when the input is a trace. */
    public synchronized boolean isEmpty() {
        return kept.isEmpty() && !hasForgotten;
    }

    /** Begins a replay into a new analysis, and stops the one before. The caller must {@link Replay#run} it. */
    public synchronized Replay replayInto(Analysis analysis) {
        if (current != null) {
            current.stop();
        }
        if (first != null) {
            analysis.start(first);
        }
        current = new Replay(analysis);
        return current;
    }

    /** One further analysis of the input. */
    public final class Replay {
        final Analysis analysis;
        /** The open connections by their numbers. */
        private final Map<Long, Connection> connections = new HashMap<>();

        private final boolean isWhole = !hasForgotten;
        private List<Step> waiting = new ArrayList<>(kept);
        private long waitingByteCount;
        private volatile boolean isStopped;

        private Replay(Analysis analysis) {
            this.analysis = analysis;
        }

        void open(Connection connection, Moment moment) {
            connections.put(connection.number(), connection);
            analysis.streams().opened(connection, moment);
        }

        /** Returns the connection as this replay knows it. If its opening was forgotten, it starts late. */
        Connection known(Connection connection, Moment moment) {
            Connection known = connections.get(connection.number());
            if (known == null) {
                known = new Connection(
                        connection.number(), connection.initiator(), connection.acceptor(), false, connection.tunnel());
                open(known, moment);
            }
            return known;
        }

        void end(Connection connection, Moment moment) {
            Connection known = connections.remove(connection.number());
            if (known != null) {
                analysis.streams().ended(known, moment);
            }
        }

        /** Whether it begins with the first input. */
        public boolean isWhole() {
            return isWhole;
        }

        /** Feeds the analysis until the input ends. Returns its summary, or nothing if it was stopped. */
        public Optional<Summary> run() {
            try {
                for (List<Step> steps = take(); !steps.isEmpty(); steps = take()) {
                    for (int i = 0; i < steps.size() && !isStopped; i++) {
                        steps.get(i).action.accept(this);
                    }
                }
                return isStopped ? Optional.empty() : Optional.ofNullable(total).map(analysis::finish);
            } finally {
                stop();
            }
        }

        private List<Step> take() {
            synchronized (SourceHistory.this) {
                while (waiting.isEmpty() && total == null && !isStopped) {
                    awaitChange(this);
                }
                List<Step> steps = isStopped ? List.of() : waiting;
                waiting = new ArrayList<>();
                waitingByteCount = 0;
                SourceHistory.this.notifyAll();
                return steps;
            }
        }

        private void stop() {
            synchronized (SourceHistory.this) {
                isStopped = true;
                current = current == this ? null : current;
                SourceHistory.this.notifyAll();
            }
        }
    }
}
