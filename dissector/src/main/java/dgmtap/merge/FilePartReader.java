package dgmtap.merge;

import dgmtap.capture.Packet;
import dgmtap.clock.FilePart;
import dgmtap.clock.Transmission;
import dgmtap.clock.TransmissionDecoder;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Reads the packets of one part that one clock stamped, with their corrected times. */
final class FilePartReader {
    /** An estimate of the memory that a waiting packet takes, apart from its bytes. */
    private static final int BOOKKEEPING_BYTES = 200;

    private final FilePart part;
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
     * @param isCopy whether the same part has the packet from another host too
     */
    record Item(Packet packet, long nanos, @Nullable Long datagram, boolean isCopy) {}

    /** The filter is null if the part has only one clock. */
    FilePartReader(FilePart part, long aheadNanos, @Nullable ClockFilter filter) {
        this.part = part;
        this.aheadNanos = aheadNanos;
        this.filter = filter;
    }

    FilePart part() {
        return part;
    }

    /** Returns a time before which it has no packet. */
    long startNanos() {
        return part.startNanos() - aheadNanos;
    }

    long endNanos() {
        return part.endNanos() - aheadNanos;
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
        if (waiting.isEmpty() && readCount < part.packetCount()) {
            OpenFiles.Position at = position;
            boolean mayKeep = at != null || !files.isFull();
            at = at != null ? at : files.open(part.file(), part.skippedCount() + readCount);
            long byteCount = 0;
            while (readCount < part.packetCount() && (waiting.isEmpty() || (!mayKeep && byteCount < batchBytes))) {
                readCount++;
                byteCount += add(at.next());
            }
            position = mayKeep && readCount < part.packetCount() ? at : null;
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
