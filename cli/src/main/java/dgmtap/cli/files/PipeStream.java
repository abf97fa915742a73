package dgmtap.cli.files;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads a pipe on a thread of its own. So the thread that waits for the bytes can deliver results meanwhile, and can
 * stop on request.
 */
final class PipeStream extends InputStream {
    private static final long INTERVAL_NANOS = Duration.ofMillis(100).toNanos();
    private static final int CHUNK_BYTES = 1 << 16;
    private static final int MAX_CHUNKS = 8;

    private final BlockingQueue<Chunk> chunks = new ArrayBlockingQueue<>(MAX_CHUNKS);
    private final ReadControl control;
    private final Thread reader;
    private Chunk current = new Chunk(ByteBuffer.allocate(0), false, null);
    private long waitedNanos;
    private boolean hasWaited;
    private volatile boolean isClosed;

    private record Chunk(
            ByteBuffer bytes, boolean isLast, @Nullable IOException failure) {}

    /** The pipe is opened on the other thread too, because opening a FIFO waits for its writer. */
    PipeStream(Callable<InputStream> pipe, ReadControl control) {
        this.control = control;
        this.reader = new Thread(() -> copy(pipe), "pipe");
        reader.setDaemon(true);
        reader.start();
    }

    private void copy(Callable<InputStream> pipe) {
        IOException failure = null;
        try (InputStream in = pipe.call()) {
            byte[] buffer = new byte[CHUNK_BYTES];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                chunks.put(new Chunk(
                        ByteBuffer.allocate(count).put(buffer, 0, count).flip(), false, null));
            }
        } catch (InterruptedException e) {
            return;
        } catch (Exception e) {
            failure = e instanceof IOException io ? io : new IOException(e);
        }
        try {
            chunks.put(new Chunk(ByteBuffer.allocate(0), true, failure));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        while (!current.bytes.hasRemaining() && !current.isLast) {
            current = nextChunk();
            if (current.isLast && hasWaited) {
                // Ctrl-C also ends the program that writes a live pipe, and that end may be noticed first.
                LockSupport.parkNanos(INTERVAL_NANOS);
                control.requireNotStopped();
            }
        }
        if (current.failure != null) {
            throw current.failure;
        } else if (current.isLast) {
            return -1;
        }
        int count = Math.min(length, current.bytes.remaining());
        current.bytes.get(buffer, offset, count);
        return count;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    private Chunk nextChunk() throws IOException {
        Chunk chunk = chunks.poll();
        while (chunk == null) {
            if (waitedNanos >= INTERVAL_NANOS) {
                control.waited(waitedNanos);
                waitedNanos = 0;
                hasWaited = true;
            }
            control.requireNotStopped();
            if (isClosed) {
                throw new InterruptedIOException(ReadControl.INTERRUPTED);
            }
            long start = System.nanoTime();
            try {
                chunk = chunks.poll(INTERVAL_NANOS - waitedNanos, NANOSECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException(ReadControl.INTERRUPTED);
            }
            // A longer wait means that this process was suspended, and says nothing about the pipe.
            waitedNanos += Math.min(System.nanoTime() - start, INTERVAL_NANOS);
        }
        return chunk;
    }

    @Override
    public void close() {
        isClosed = true;
        reader.interrupt();
    }
}
