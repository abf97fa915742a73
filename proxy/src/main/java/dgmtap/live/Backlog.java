package dgmtap.live;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue of stream events, filled by one thread and worked off by its own. The filler never waits: bytes that
 * find no room are left out, and become a gap.
 */
final class Backlog implements StreamListener {
    /** The worker polls, because waking it for each message would cost the filler more than forwarding does. */
    private static final long POLL_NANOS = Duration.ofMillis(10).toNanos();

    private static final int BATCH = 5000;
    private static final int BOOKKEEPING_BYTES = 200;
    private static final long WARNING_INTERVAL_NANOS = Duration.ofSeconds(10).toNanos();

    private final String name;
    private final long maxByteCount;
    private final StreamListener next;
    private final Consumer<String> warnings;
    private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();
    private final AtomicLong byteCount = new AtomicLong();
    /** For each connection that is being passed on, the bytes left out since its last event, by side. */
    private final Map<Long, long[]> leftOut = new HashMap<>();

    private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
    private volatile @Nullable Thread worker;
    private volatile boolean closing;
    private boolean isShedding;
    private long nextWarning = System.nanoTime();

    private record Task(Runnable action, long weight) {}

    /** Called on the worker after each batch. */
    interface Pause {
        /** If the queue is empty, then it had no event before this time. */
        void reached(boolean isEmpty, long nanos);
    }

    Backlog(String name, long maxByteCount, StreamListener next, Consumer<String> warnings) {
        this.name = name;
        this.maxByteCount = maxByteCount;
        this.next = next;
        this.warnings = warnings;
    }

    void start(Pause pause) {
        Thread thread = new Thread(() -> work(pause), name);
        thread.setDaemon(true);
        worker = thread;
        thread.start();
    }

    /** Works off what is left. Returns false if the worker has died. */
    boolean close() {
        closing = true;
        return drained.join();
    }

    /** Runs something in turn, if there is room. */
    void offer(Runnable action) {
        if (byteCount.get() <= maxByteCount) {
            add(action, 0);
        }
    }

    /** As {@link #offer}, and wakes the worker, since somebody waits for the result. */
    void offerUrgently(Runnable action) {
        offer(action);
        LockSupport.unpark(worker);
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        if (hasRoom()) {
            leftOut.put(connection.number(), new long[2]);
            add(() -> next.opened(connection, moment), 0);
        }
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        if (!hasRoom()) {
            gap(connection, sender, bytes.size(), moment);
        } else if (resume(connection, moment)) {
            add(() -> next.bytes(connection, sender, bytes, moment), bytes.size());
        }
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        if (hasRoom() && resume(connection, moment)) {
            add(() -> next.altered(connection, sender, alteration, moment), 0);
        }
    }

    @Override
    public void gap(Connection connection, Side sender, long missing, Moment moment) {
        long[] counts = leftOut.get(connection.number());
        if (counts == null) {
            return;
        }
        // A gap's first part is told at once: until then, the connection would pass for whole and merely quiet.
        int side = sender.pick(0, 1);
        if (counts[side] == 0) {
            counts[side] = 1;
            add(() -> next.gap(connection, sender, missing, moment), 0);
        } else {
            counts[side] += missing;
        }
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        if (resume(connection, moment)) {
            add(() -> next.closed(connection, sender, reset, moment), 0);
        }
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        if (resume(connection, moment)) {
            leftOut.remove(connection.number());
            add(() -> next.ended(connection, moment), 0);
        }
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        if (hasRoom()) {
            add(() -> next.datagram(source, destination, bytes, moment), bytes.size());
        }
    }

    /** Tells the rest of any gap, and returns whether the connection is being passed on. */
    private boolean resume(Connection connection, Moment moment) {
        long[] counts = leftOut.get(connection.number());
        for (int i = 0; counts != null && i < counts.length; i++) {
            long untold = counts[i] - 1;
            Side sender = i == 0 ? Side.INITIATOR : Side.ACCEPTOR;
            counts[i] = 0;
            if (untold > 0) {
                add(() -> next.gap(connection, sender, untold, moment), 0);
            }
        }
        return counts != null;
    }

    /**
     * A full queue must drain by half. Many small gaps cost more to analyse than the traffic, and it would stay full.
     */
    private boolean hasRoom() {
        isShedding = byteCount.get() > (isShedding ? maxByteCount / 2 : maxByteCount);
        if (isShedding && System.nanoTime() - nextWarning >= 0) {
            nextWarning = System.nanoTime() + WARNING_INTERVAL_NANOS;
            warnings.accept("the " + name + " has fallen behind, and leaves traffic out as gaps; forwarding goes on");
        }
        return !isShedding;
    }

    private void add(Runnable action, int size) {
        Task task = new Task(action, (long) size + BOOKKEEPING_BYTES);
        byteCount.addAndGet(task.weight);
        tasks.add(task);
    }

    private void work(Pause pause) {
        try {
            boolean isLast = false;
            while (!isLast) {
                boolean wasClosing = closing;
                long nanos = WallClock.nanos();
                boolean isEmpty = runBatch();
                pause.reached(isEmpty, nanos);
                isLast = isEmpty && wasClosing;
                LockSupport.parkNanos(isEmpty && !closing ? POLL_NANOS : 0);
            }
            drained.complete(true);
        } catch (RuntimeException e) {
            warnings.accept("the " + name + " has stopped on an internal error, please report it: " + e + " at "
                    + e.getStackTrace()[0]);
        } finally {
            drained.complete(false);
        }
    }

    private boolean runBatch() {
        for (int i = 0; i < BATCH; i++) {
            Task task = tasks.poll();
            if (task == null) {
                return true;
            }
            task.action.run();
            byteCount.addAndGet(-task.weight);
        }
        return false;
    }
}
