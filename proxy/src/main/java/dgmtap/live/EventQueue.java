package dgmtap.live;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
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
 * A bounded queue that passes stream events from one producer thread to a listener on a worker thread. The producer
 * never blocks. While the queue is full, a connection's bytes are dropped and reported as a gap, and datagrams and new
 * connections are dropped altogether.
 */
final class EventQueue implements StreamListener {
    /** The worker polls, because waking it for each message would cost the producer more than forwarding does. */
    private static final long POLL_NANOS = Duration.ofMillis(10).toNanos();

    private static final int MAX_BATCH_TASKS = 5000;
    private static final int MAX_FLOWS = 4096;
    private static final int TASK_OVERHEAD_BYTES = 200;
    private static final long WARNING_INTERVAL_NANOS = Duration.ofSeconds(10).toNanos();

    private final String name;
    private final long maxByteCount;
    private final StreamListener next;
    private final Consumer<String> warnings;
    private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();
    private final AtomicLong byteCount = new AtomicLong();
    /**
     * For each connection that is passed on, a counter for each side. It is 0 outside a gap. Within one, it is 1 plus
     * the number of dropped bytes that have not been reported yet.
     */
    private final Map<Long, long[]> droppedBytes = new HashMap<>();

    /** The UDP flows whose latest datagram was passed on, each by the lesser of its two routes. */
    private final LruMap<Route, Boolean> wholeFlows = new LruMap<>(LruMap.Order.ACCESS, MAX_FLOWS);

    private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
    private volatile @Nullable Thread worker;
    private volatile boolean closing;
    private boolean isDropping;
    private long nextWarning = System.nanoTime();

    private record Task(Runnable action, long weight) {}

    /** Called on the worker thread after each batch of events, and after each poll that finds none. */
    interface BatchListener {
        /** If {@code isEmpty}, every event queued before {@code nanos} on the {@link WallClock} has been handled. */
        void batchEnded(boolean isEmpty, long nanos);
    }

    EventQueue(String name, long maxByteCount, StreamListener next, Consumer<String> warnings) {
        this.name = name;
        this.maxByteCount = maxByteCount;
        this.next = next;
        this.warnings = warnings;
    }

    void start(BatchListener batchListener) {
        Thread thread = new Thread(() -> work(batchListener), name);
        thread.setDaemon(true);
        worker = thread;
        thread.start();
    }

    /** Waits until the worker has handled all queued events. Returns false if it died of an exception. */
    boolean close() {
        closing = true;
        return drained.join();
    }

    /** Queues an action to run on the worker after the events so far. If the queue is full, it never runs. */
    void offer(Runnable action) {
        if (byteCount.get() <= maxByteCount) {
            add(action, 0);
        }
    }

    /** Like {@link #offer}, but also wakes the worker, for an action whose result somebody waits for. */
    void offerUrgently(Runnable action) {
        offer(action);
        LockSupport.unpark(worker);
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        if (hasRoom()) {
            droppedBytes.put(connection.number(), new long[2]);
            add(() -> next.opened(connection, moment), 0);
        }
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        if (!hasRoom()) {
            gap(connection, sender, bytes.size(), moment);
        } else if (flushGaps(connection, moment)) {
            add(() -> next.bytes(connection, sender, bytes, moment), bytes.size());
        }
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        if (hasRoom() && flushGaps(connection, moment)) {
            add(() -> next.altered(connection, sender, alteration, moment), 0);
        }
    }

    @Override
    public void gap(Connection connection, Side sender, long missing, Moment moment) {
        long[] counts = droppedBytes.get(connection.number());
        if (counts == null) {
            return;
        }
        // Report the start of a gap at once, or the connection would look complete but silent, and cause timeouts.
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
        if (flushGaps(connection, moment)) {
            add(() -> next.closed(connection, sender, reset, moment), 0);
        }
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        if (flushGaps(connection, moment)) {
            droppedBytes.remove(connection.number());
            add(() -> next.ended(connection, moment), 0);
        }
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        if (admits(new Route(source, destination), moment)) {
            add(() -> next.datagram(source, destination, bytes, moment), bytes.size());
        }
    }

    @Override
    public void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        if (admits(route, moment)) {
            add(() -> next.alteredDatagram(route, bytes, alteration, moment), bytes.size());
        }
    }

    /** Whether a datagram has room. If not, its flow is told once, or a missing reply would be blamed on a party. */
    private boolean admits(Route route, Moment moment) {
        Route flow = route.compareTo(route.reversed()) < 0 ? route : route.reversed();
        if (hasRoom()) {
            wholeFlows.put(flow, true);
            return true;
        } else if (wholeFlows.remove(flow) != null) {
            Alteration loss = new Alteration("left datagrams of this flow out of the " + name, Alteration.Kind.LOSS);
            add(() -> next.alteredDatagram(route, Bytes.EMPTY, loss, moment), 0);
        }
        return false;
    }

    /** Reports the rest of any gaps on a connection. Returns false if the whole connection is being dropped. */
    private boolean flushGaps(Connection connection, Moment moment) {
        long[] counts = droppedBytes.get(connection.number());
        for (int i = 0; counts != null && i < counts.length; i++) {
            long unreported = counts[i] - 1;
            Side sender = i == 0 ? Side.INITIATOR : Side.ACCEPTOR;
            counts[i] = 0;
            if (unreported > 0) {
                add(() -> next.gap(connection, sender, unreported, moment), 0);
            }
        }
        return counts != null;
    }

    /**
     * Once the queue is full, it has no room until it is half empty. Otherwise it would stay full, because many small
     * gaps cost more to analyse than the traffic does.
     */
    private boolean hasRoom() {
        isDropping = byteCount.get() > (isDropping ? maxByteCount / 2 : maxByteCount);
        if (isDropping && System.nanoTime() - nextWarning >= 0) {
            nextWarning = System.nanoTime() + WARNING_INTERVAL_NANOS;
            warnings.accept("the " + name + " has fallen behind, and leaves traffic out as gaps; forwarding goes on");
        }
        return !isDropping;
    }

    private void add(Runnable action, int size) {
        Task task = new Task(action, (long) size + TASK_OVERHEAD_BYTES);
        byteCount.addAndGet(task.weight);
        tasks.add(task);
    }

    private void work(BatchListener batchListener) {
        try {
            boolean isLast = false;
            while (!isLast) {
                boolean wasClosing = closing;
                long nanos = WallClock.nanos();
                boolean isEmpty = runBatch();
                batchListener.batchEnded(isEmpty, nanos);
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
        for (int i = 0; i < MAX_BATCH_TASKS; i++) {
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
