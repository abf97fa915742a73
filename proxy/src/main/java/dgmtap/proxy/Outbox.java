package dgmtap.proxy;

import dgmtap.bytes.Bytes;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.socket.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** What waits to be written in one direction, in order. While too much waits, the source is not read. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes its socket, and the lane sees that.
final class Outbox {
    private static final int MAX_DELAYED_BYTES = 8 << 20;
    private static final int BOOKKEEPING_BYTES = 64;
    private static final int RESERVATION_BYTES = 1000;
    /** Far enough apart that most bytes are read one by one, and near enough to keep up with a game. */
    private static final long TRICKLE_NANOS = 200_000;

    private final SocketChannel source;
    private final SocketChannel sink;
    private final Runnable whenDone;
    private final Deque<Delayed> delayed = new ArrayDeque<>();
    private long delayedByteCount;
    private boolean closing;
    private boolean resets;
    private boolean done;

    /** It has no bytes while its place is only reserved. */
    private record Delayed(CompletableFuture<Bytes> bytes, long dueTicks) {}

    Outbox(SocketChannel source, SocketChannel sink, Runnable whenDone) {
        this.source = source;
        this.sink = sink;
        this.whenDone = whenDone;
    }

    /** For a lane that never delays anything. */
    void send(ByteBuf buffer) {
        sink.writeAndFlush(buffer);
        regulate();
    }

    /** The delay counts from now, not from the message before, so that throughput stays as it is. */
    void send(Bytes bytes, Duration delay) {
        if (closing) {
            return;
        } else if (delayed.isEmpty() && delay.isZero()) {
            send(Unpooled.wrappedBuffer(bytes.toArray()));
        } else {
            hold(bytes, System.nanoTime() + delay.toNanos());
        }
    }

    void trickle(Bytes bytes) {
        long start = System.nanoTime();
        for (int i = 0; i < bytes.size(); i++) {
            hold(bytes.slice(i, i + 1), start + i * TRICKLE_NANOS);
        }
    }

    /** Keeps a place in the order for bytes that are not known yet. */
    Consumer<Bytes> reserve(int likelyByteCount) {
        CompletableFuture<Bytes> place = new CompletableFuture<>();
        delayedByteCount += likelyByteCount + RESERVATION_BYTES;
        enqueue(new Delayed(place, System.nanoTime()));
        return bytes -> {
            delayedByteCount += bytes.size() + BOOKKEEPING_BYTES - likelyByteCount - RESERVATION_BYTES;
            place.complete(bytes);
        };
    }

    /** After what waits, passes on a half-close or a reset. */
    void finish(boolean reset) {
        boolean isNews = !closing || (reset && !resets);
        closing = true;
        resets |= reset;
        if (isNews && delayed.isEmpty()) {
            shut();
        }
    }

    boolean isClosing() {
        return closing;
    }

    boolean isDone() {
        return done;
    }

    void regulate() {
        source.config().setAutoRead((sink.isWritable() || !sink.isActive()) && delayedByteCount < MAX_DELAYED_BYTES);
    }

    private void hold(Bytes bytes, long dueTicks) {
        delayedByteCount += bytes.size() + BOOKKEEPING_BYTES;
        enqueue(new Delayed(CompletableFuture.completedFuture(bytes), dueTicks));
    }

    private void enqueue(Delayed next) {
        delayed.add(next);
        if (delayed.size() == 1) {
            scheduleNext();
        }
        regulate();
    }

    private void scheduleNext() {
        Delayed next = delayed.getFirst();
        next.bytes.thenRun(() ->
                sink.eventLoop().schedule(this::writeDue, next.dueTicks - System.nanoTime(), TimeUnit.NANOSECONDS));
    }

    private void writeDue() {
        while (!delayed.isEmpty()
                && delayed.getFirst().bytes.isDone()
                && delayed.getFirst().dueTicks - System.nanoTime() <= 0) {
            Bytes bytes = delayed.removeFirst().bytes.join();
            delayedByteCount -= bytes.size() + BOOKKEEPING_BYTES;
            send(Unpooled.wrappedBuffer(bytes.toArray()));
        }
        if (!delayed.isEmpty()) {
            scheduleNext();
        } else if (closing) {
            shut();
        }
    }

    /** A reset does not wait for a receiver that has stopped reading. */
    private void shut() {
        if (resets && sink.isActive()) {
            sink.config().setSoLinger(0);
            sink.close();
        }
        sink.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(written -> {
            if (sink.isActive()) {
                sink.shutdownOutput();
            }
            done = true;
            whenDone.run();
        });
    }
}
