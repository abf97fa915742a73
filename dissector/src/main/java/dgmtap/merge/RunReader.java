package dgmtap.merge;

import dgmtap.capture.Packet;
import dgmtap.clock.Run;
import dgmtap.clock.Transmission;
import dgmtap.clock.TransmissionDecoder;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Reads the packets of one run that one clock stamped, with their corrected times. */
final class RunReader {
    /** An estimate of the memory that a waiting packet takes, apart from its bytes. */
    private static final int BOOKKEEPING_BYTES = 200;

    private final Run run;
    private final long aheadNanos;
    private final @Nullable ClockFilter filter;
    private final Deque<Item> waiting = new ArrayDeque<>(1);
    private @Nullable TransmissionDecoder decoder;
    private OpenFiles.@Nullable Position position;
    private long readCount;

    /**
     * A packet with its corrected time.
     *
     * @param datagram the identity of its UDP datagram; null if it has none
     * @param isCopy whether the same run has the packet from another host too
     */
    record Item(Packet packet, long nanos, @Nullable Long datagram, boolean isCopy) {}

    /** The filter is null if the run has only one clock. */
    RunReader(Run run, long aheadNanos, @Nullable ClockFilter filter) {
        this.run = run;
        this.aheadNanos = aheadNanos;
        this.filter = filter;
    }

    Run run() {
        return run;
    }

    /** Returns a time before which it has no packet. */
    long startNanos() {
        return run.startNanos() - aheadNanos;
    }

    long endNanos() {
        return run.endNanos() - aheadNanos;
    }

    /** Returns the time of the packet that {@link #take} returns. */
    long nextNanos() {
        return waiting.element().nanos;
    }

    Item take() {
        return waiting.remove();
    }

    /**
     * Makes the next packet ready, and returns false if there is none. If too many files are open, it reads {@code
     * batchBytes} ahead and gives its own back.
     */
    boolean prepare(OpenFiles files, long batchBytes) throws IOException {
        if (waiting.isEmpty() && readCount < run.packetCount()) {
            OpenFiles.Position at = position;
            boolean mayKeep = at != null || !files.isFull();
            at = at != null ? at : files.open(run.file(), run.skippedCount() + readCount);
            long byteCount = 0;
            while (readCount < run.packetCount() && (waiting.isEmpty() || (!mayKeep && byteCount < batchBytes))) {
                readCount++;
                byteCount += add(at.next());
            }
            position = mayKeep && readCount < run.packetCount() ? at : null;
            if (position == null) {
                files.giveBack(at);
            }
        }
        return !waiting.isEmpty();
    }

    /** Returns the memory that the packet takes while it waits. */
    private int add(Packet packet) {
        decoder = decoder == null ? new TransmissionDecoder() : decoder;
        Transmission sent = decoder.decode(packet);
        ClockFilter.Verdict verdict = filter == null ? ClockFilter.Verdict.ORIGINAL : filter.classify(sent);
        if (verdict == ClockFilter.Verdict.OTHER_CLOCK) {
            return 0;
        }
        Long datagram = sent == null || sent.isTcp() ? null : sent.identity();
        waiting.add(
                new Item(packet, packet.moment().nanos() - aheadNanos, datagram, verdict == ClockFilter.Verdict.COPY));
        return packet.data().size() + BOOKKEEPING_BYTES;
    }
}
