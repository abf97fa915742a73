package dgmtap.clock;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.packet.TcpHeaderLocator;
import dgmtap.packet.TcpSegment;

/**
 * A quick first pass that confirms the common case: a file that is in order, and that one clock has stamped. It reads
 * only time stamps and TCP headers, and allocates nothing for a common packet. A doubt is left to
 * {@link TimeStampScan}.
 */
public final class SingleClockCheck {
    private static final int SEGMENT_SLOTS = 1 << 15;
    private static final int SENDER_SLOTS = 1 << 10;
    /** Fewer than a {@link RepeatedFlow} needs, since this sample is not the same as that one. */
    private static final int MAX_REPEATS = 1;
    /** How many packets after a silence may pass until one confirms its length. */
    private static final int MAX_UNCONFIRMED_PACKETS = 64;

    private static final long NANOS_PER_TICK = 1_000_000;

    /** Each slot keeps the greatest hash that fell into it, so a segment in the sample stays until its copy comes. */
    private final long[] segmentHashes = new long[SEGMENT_SLOTS];

    private final long[] segmentNanos = new long[SEGMENT_SLOTS];
    /** By a hash of the ports: the capture's time and the sender's own time in the latest segment. */
    private final long[] senderNanos = new long[SENDER_SLOTS];

    private final long[] senderTicks = new long[SENDER_SLOTS];
    private final TransmissionDecoder decoder = new TransmissionDecoder();
    private long packetCount;
    private long startNanos;
    private long latestNanos;
    private int repeatCount;
    /** The time of the first packet after the latest silence. */
    private long silenceEndNanos;
    /** How many packets have come since a silence that no sender's clock has confirmed yet; 0 if there is none. */
    private int unconfirmedCount;

    /** Takes the next packet. Returns false if there is a doubt, and no further packet can remove it. */
    public boolean add(Packet packet) {
        long nanos = packet.moment().nanos();
        if (packetCount++ == 0) {
            startNanos = nanos;
            latestNanos = nanos;
        }
        long jump = nanos - latestNanos;
        latestNanos = nanos;
        boolean endsSilence = jump >= Continuation.MIN_FORWARD_STEP_NANOS;
        int tcp = tcpOffsetIn(packet);
        if (jump <= -Continuation.MIN_BACKWARD_STEP_NANOS
                || nanos < startNanos
                || tcp == TcpHeaderLocator.UNKNOWN
                || (endsSilence && unconfirmedCount > 0)) {
            return false;
        }
        silenceEndNanos = endsSilence ? nanos : silenceEndNanos;
        unconfirmedCount += endsSilence || unconfirmedCount > 0 ? 1 : 0;
        if (tcp != TcpHeaderLocator.NOT_TCP) {
            long ticks = TransmissionDecoder.senderTicks(packet.data(), tcp);
            int sender = (int) Hashes.mix(packet.data().u32(tcp), 0) & (SENDER_SLOTS - 1);
            if (nanos < senderNanos[sender]) {
                return false;
            }
            compareClocks(sender, nanos, ticks);
            countRepeat(packet.data(), tcp, nanos, ticks);
        }
        return repeatCount <= MAX_REPEATS && unconfirmedCount <= MAX_UNCONFIRMED_PACKETS;
    }

    /** Whether there is no doubt at the end of the file, given that {@link #add} has always returned true. */
    public boolean isConfirmed() {
        return unconfirmedCount == 0;
    }

    /** A client may happen to send from a tunnel's port, so a packet of unknown content is decoded in full. */
    private int tcpOffsetIn(Packet packet) {
        int offset = TcpHeaderLocator.offsetIn(packet);
        Transmission sent = offset == TcpHeaderLocator.UNKNOWN ? decoder.decode(packet) : null;
        return sent != null && !sent.isTcp() ? TcpHeaderLocator.NOT_TCP : offset;
    }

    /** A silence is real if as much time has passed on a sender's own clock. */
    private void compareClocks(int slot, long nanos, long ticks) {
        if (unconfirmedCount > 0 && ticks != Transmission.NO_TICKS && senderNanos[slot] < silenceEndNanos) {
            long counted = (int) (ticks - senderTicks[slot]) * NANOS_PER_TICK;
            unconfirmedCount = Lags.areClose(nanos - senderNanos[slot], counted) ? 0 : unconfirmedCount;
        }
        senderNanos[slot] = nanos;
        senderTicks[slot] = ticks;
    }

    private void countRepeat(Bytes data, int tcp, long nanos, long ticks) {
        int payloadBytes = data.size() - tcp - 4 * (data.u8(tcp + 12) >> 4);
        int flags = data.u8(tcp + 13);
        // Bare acknowledgements repeat on any connection. Ethernet may pad them with up to 6 bytes.
        if (payloadBytes <= 6 && (flags & (TcpSegment.PSH | TcpSegment.SYN | TcpSegment.FIN)) == 0) {
            return;
        }
        long hash = Hashes.mix(Hashes.mix(data.i64(tcp), data.u32(tcp + 8) << 8 | flags), ticks) >>> 1;
        int slot = (int) hash & (SEGMENT_SLOTS - 1);
        if (hash > segmentHashes[slot]) {
            segmentHashes[slot] = hash;
            segmentNanos[slot] = nanos;
        } else if (hash == segmentHashes[slot] && nanos - segmentNanos[slot] >= RepeatedFlow.MIN_LAG_NANOS) {
            repeatCount++;
        }
    }
}
