package dgmtap.clock;

import java.time.Duration;
import java.util.OptionalLong;

/** What one direction of a flow has sent so far within one {@link FilePart}. */
final class SenderHistory {
    /** A sender is busy if it has sent payload in {@link #BUSY_COUNT} different tenths of this time. */
    static final long BUSY_NANOS = Duration.ofSeconds(1).toNanos();

    static final int BUSY_COUNT = 6;
    static final long TENTH_NANOS = BUSY_NANOS / 10;

    private static final long MAX_ACKNOWLEDGEMENT_DELAY_NANOS =
            Duration.ofMillis(500).toNanos();
    private static final int MIN_BARE_ACKNOWLEDGEMENTS = 3;
    private static final long NANOS_PER_MILLI = 1_000_000;
    /** RFC 7323 allows no slower clock. */
    private static final long MAX_TICK_NANOS = Duration.ofSeconds(1).toNanos();

    private static final long TICK_JITTER_NANOS = Duration.ofMillis(50).toNanos();

    final FilePart part;
    final Transmission first;
    private final long[] payloadNanos = new long[BUSY_COUNT];
    private long payloadCount;
    private long lastNanos;
    private int nextSequence;
    private long lastTicks;
    private int lastAcknowledgement;
    private long lastNewBytesNanos;
    /** The latest bytes that the capture has skipped: where they begin, and when the bytes after them were seen. */
    private int holeStart;

    private long holeNanos = Long.MIN_VALUE;
    private long bareAcknowledgementCount;

    SenderHistory(FilePart part, Transmission first) {
        this.part = part;
        this.first = first.withoutPayload();
        this.nextSequence = first.sequence();
    }

    void add(Transmission sent) {
        lastNanos = sent.nanos();
        lastTicks = sent.senderTicks();
        int end = sent.sequence() + sent.length();
        if (sent.isTcp() && sent.sequence() - nextSequence > 0) {
            holeStart = nextSequence;
            holeNanos = sent.nanos();
        }
        if (end - nextSequence > 0) {
            nextSequence = end;
            lastNewBytesNanos = sent.nanos();
        }
        // The last packet of the handshake does not count: even a made-up capture has that.
        if (sent.length() == 0 && lastAcknowledgement != 0 && sent.acknowledgement() - lastAcknowledgement > 0) {
            bareAcknowledgementCount++;
        }
        lastAcknowledgement = sent.acknowledgement();
        long lastPayloadNanos = payloadNanos[(int) ((payloadCount + BUSY_COUNT - 1) % BUSY_COUNT)];
        if (sent.length() > 0 && sent.nanos() / TENTH_NANOS != lastPayloadNanos / TENTH_NANOS) {
            payloadNanos[(int) (payloadCount++ % BUSY_COUNT)] = sent.nanos();
        }
    }

    long lastNanos() {
        return lastNanos;
    }

    long holeNanos() {
        return holeNanos;
    }

    /** Whether the segment has skipped bytes, and was captured in their place. A retransmission comes later. */
    boolean hasSkipped(Transmission sent) {
        return sent.sequence() == holeStart && sent.nanos() < holeNanos;
    }

    int nextSequence() {
        return nextSequence;
    }

    /** Whether this segment is the next of the stream. A keep-alive probe repeats one byte. */
    boolean isContinuedBy(Transmission sent) {
        return sent.sequence() == nextSequence || (sent.sequence() == nextSequence - 1 && sent.length() <= 1);
    }

    /**
     * Whether this sender's segment acknowledges bytes that {@code peer} had sent just before {@code silenceStart}. TCP
     * does that within half a second, however slow the program is. It counts only if the capture has such
     * acknowledgements: a capture filter may drop them, and a made-up capture may have next to none.
     */
    boolean acknowledgesAcrossSilence(Transmission sent, SenderHistory peer, long silenceStart) {
        return (bareAcknowledgementCount >= MIN_BARE_ACKNOWLEDGEMENTS || sent.length() == 0)
                && silenceStart - peer.lastNewBytesNanos <= MAX_ACKNOWLEDGEMENT_DELAY_NANOS
                && sent.acknowledgement() - lastAcknowledgement > 0
                && peer.nextSequence - lastAcknowledgement > 0;
    }

    boolean hasSentPayloadSince(long nanos) {
        return payloadCount > 0 && payloadNanos[(int) ((payloadCount - 1) % BUSY_COUNT)] >= nanos;
    }

    boolean wasBusyAt(long nanos) {
        return payloadCount >= BUSY_COUNT && nanos - payloadNanos[(int) (payloadCount % BUSY_COUNT)] <= BUSY_NANOS;
    }

    /**
     * Returns how much further the capture's clock has gone than the sender's own, from its last segment to this one.
     * The length of the sender's tick is known only as well as its earlier segments show it. The result is empty if
     * that leaves open whether the two clocks agree.
     */
    OptionalLong clockGainAt(Transmission sent) {
        boolean hasTicks = first.senderTicks() != Transmission.NO_TICKS
                && lastTicks != Transmission.NO_TICKS
                && sent.senderTicks() != Transmission.NO_TICKS;
        long observed = lastNanos - first.nanos();
        long counted = (int) (lastTicks - first.senderTicks());
        if (!hasTicks || counted <= 0 || observed <= 0) {
            return OptionalLong.empty();
        }
        double jitter = TICK_JITTER_NANOS + observed / 50.0;
        double shortestTick = Math.max(0, observed - jitter) / (counted + 1);
        double longestTick = counted == 1 ? MAX_TICK_NANOS : (observed + jitter) / (counted - 1);
        if (shortestTick > MAX_TICK_NANOS) {
            return OptionalLong.empty();
        }
        boolean mayCountMillis = shortestTick <= NANOS_PER_MILLI && NANOS_PER_MILLI <= longestTick;
        double likeliestTick = mayCountMillis ? NANOS_PER_MILLI : (double) observed / counted;
        long ticks = (int) (sent.senderTicks() - lastTicks);
        long elapsed = sent.nanos() - lastNanos;
        long gain = elapsed - (long) (ticks * likeliestTick);
        boolean mayAgree = elapsed >= (ticks - 1) * shortestTick && elapsed <= (ticks + 1) * longestTick;
        return mayAgree && Continuation.isStep(gain) ? OptionalLong.empty() : OptionalLong.of(gain);
    }
}
