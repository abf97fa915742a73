package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What waits to be sent in one direction, in order: bytes that a fault or a breakpoint delays, and bytes that the
 * receiver has not taken yet. While too much waits, the sender's socket is not read.
 */
final class WriteQueue {
    private static final int MAX_DELAYED_BYTES = 8 << 20;
    private static final int MAX_UNSENT_BYTES = 64 << 10;
    private static final int BOOKKEEPING_BYTES = 128;
    /** A message that is held at a breakpoint is kept decoded as well. */
    private static final int RESERVATION_BYTES = 1000;
    /** Far enough apart that most bytes are read one by one, and near enough to keep up with a game. */
    private static final long NANOS_BETWEEN_SINGLE_BYTES = 200_000;

    private final ProxiedConnection connection;
    private final ProxyCommands commands;
    private final SocketCommands source;
    private final SocketCommands destination;
    private final MemoryBudget.Account memory;
    private final Deque<Delayed> delayed = new ArrayDeque<>(0);
    private long delayedByteCount;
    private long unsentByteCount;
    private boolean isReading = true;
    private boolean isClosing;
    private boolean endsWithReset;
    private boolean isDone;
    private boolean isDiscarded;

    private static final class Delayed {
        private final long dueNanos;
        private final int weight;
        /** Null while its place is only reserved. */
        private @Nullable Bytes bytes;

        Delayed(@Nullable Bytes bytes, long dueNanos, int weight) {
            this.bytes = bytes;
            this.dueNanos = dueNanos;
            this.weight = weight;
        }
    }

    WriteQueue(ProxiedConnection connection, SocketCommands source, SocketCommands destination) {
        this.connection = connection;
        this.commands = connection.pipeline.commands;
        this.source = source;
        this.destination = destination;
        this.memory = connection.pipeline.budget.newAccount(MemoryBudget.Eviction.RESETS_CONNECTION, connection::reset);
    }

    /** Sends the bytes as soon as all before them have gone. */
    void send(Bytes bytes) {
        if (bytes.isEmpty()) {
            return;
        } else if (!isClosing && delayed.isEmpty()) {
            forward(bytes);
        } else {
            sendAfter(bytes, Duration.ZERO);
        }
    }

    /** The delay counts from now, not from the message before, so that throughput stays as it is. */
    void sendAfter(Bytes bytes, Duration delay) {
        enqueue(new Delayed(bytes, commands.now().nanos() + delay.toNanos(), bytes.size() + BOOKKEEPING_BYTES));
    }

    void sendByteByByte(Bytes bytes) {
        for (int i = 0; i < bytes.size(); i++) {
            sendAfter(bytes.slice(i, i + 1), Duration.ofNanos(i * NANOS_BETWEEN_SINGLE_BYTES));
        }
    }

    /** Keeps a place in the order for bytes that are not known yet. The result fills that place. */
    Consumer<Bytes> reserve(int likelyByteCount) {
        Delayed place = new Delayed(null, commands.now().nanos(), likelyByteCount + RESERVATION_BYTES);
        enqueue(place);
        return bytes -> {
            place.bytes = bytes;
            if (place.equals(delayed.peekFirst())) {
                forwardDue();
            }
        };
    }

    /** Counts bytes that are on their way to this queue, as if they were delayed in it. */
    void countHeldElsewhere(int byteCount) {
        delayedByteCount += byteCount + BOOKKEEPING_BYTES;
        updateReading();
    }

    void uncountHeldElsewhere(int byteCount) {
        delayedByteCount -= byteCount + BOOKKEEPING_BYTES;
        updateReading();
    }

    /** Passes on a half-close or a reset, after what is delayed. Bytes that are given after this are dropped. */
    void finish(boolean reset) {
        boolean isNew = !isClosing || (reset && !endsWithReset);
        isClosing = true;
        endsWithReset |= reset;
        if (isNew && delayed.isEmpty() && !isDiscarded) {
            closeDestination();
        }
    }

    boolean isClosing() {
        return isClosing;
    }

    /** Whether it has passed on the end of its direction. */
    boolean isDone() {
        return isDone;
    }

    /** The connection is closed: frees all that waits. */
    void discard() {
        isClosing = true;
        isDiscarded = true;
        delayed.clear();
        memory.set(0);
    }

    private void enqueue(Delayed next) {
        if (isClosing) {
            return;
        }
        delayed.add(next);
        delayedByteCount += next.weight;
        if (delayed.size() == 1) {
            awaitFirst();
        }
        updateReading();
    }

    /** A reserved place needs no timer, since filling it restarts the queue. */
    private void awaitFirst() {
        Delayed first = delayed.getFirst();
        if (first.bytes != null) {
            commands.after(Duration.ofNanos(first.dueNanos - commands.now().nanos()), this::forwardDue);
        }
    }

    private void forwardDue() {
        for (Delayed first = delayed.peekFirst(); first != null; first = delayed.peekFirst()) {
            Bytes bytes = first.bytes;
            if (bytes == null || first.dueNanos > commands.now().nanos()) {
                awaitFirst();
                return;
            }
            delayed.removeFirst();
            delayedByteCount -= first.weight;
            forward(bytes);
        }
        if (isClosing && !isDiscarded) {
            closeDestination();
        }
    }

    private void forward(Bytes bytes) {
        int weight = bytes.size() + BOOKKEEPING_BYTES;
        unsentByteCount += weight;
        destination.forward(bytes, () -> {
            unsentByteCount -= weight;
            updateReading();
        });
        updateReading();
    }

    private void updateReading() {
        if (isDiscarded) {
            return;
        }
        memory.set(delayedByteCount + unsentByteCount);
        boolean hasRoom = unsentByteCount < MAX_UNSENT_BYTES
                && delayedByteCount < MAX_DELAYED_BYTES
                && (memory.byteCount() == 0 || !connection.pipeline.budget.isHalfUsed());
        if (hasRoom != isReading) {
            isReading = hasRoom;
            source.setReading(hasRoom);
        }
    }

    /** A reset does not wait for a receiver that has stopped reading. */
    private void closeDestination() {
        if (endsWithReset) {
            destination.reset();
        }
        destination.closeOutput(() -> {
            isDone = true;
            connection.closeIfDone();
        });
    }
}
