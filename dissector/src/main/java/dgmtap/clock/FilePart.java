package dgmtap.clock;

import dgmtap.bounded.LruMap;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Consecutive packets of one file, among which the clock was not set and no other piece of a capture begins. */
public final class FilePart {
    private static final int MAX_SENDERS = 4096;
    /** How much of its two ends a finished part keeps, to find the part that continues it. */
    private static final int KEPT_SENDERS = 16;

    private static final int KEPT_TRANSMISSIONS = 32;
    private static final int KEPT_SILENCES = 8;
    private static final long MIN_SILENCE_NANOS = Duration.ofMillis(200).toNanos();

    private final int index;
    private final int file;
    private final long skippedCount;
    private final Moment first;
    private final List<Transmission> opening = new ArrayList<>();
    private final Queue<Silence> longestSilences = new PriorityQueue<>(Comparator.comparingLong(Silence::nanos));
    private final Queue<Silence> suspectSilences = new PriorityQueue<>(Comparator.comparingLong(Silence::nanos));
    private LruMap<Long, SenderHistory> senders = new LruMap<>(LruMap.Order.ACCESS, MAX_SENDERS);
    private long packetCount;
    private long endNanos;
    private long incompleteUntilNanos;

    FilePart(int index, int file, long skippedCount, Moment first) {
        this.index = index;
        this.file = file;
        this.skippedCount = skippedCount;
        this.first = first;
        this.endNanos = first.nanos();
        this.incompleteUntilNanos = first.nanos();
    }

    /** Takes the next packet. Returns its sender if that is new to this part, and else null. */
    @Nullable
    SenderHistory add(long nanos, @Nullable Transmission sent) {
        packetCount++;
        if (nanos - endNanos >= MIN_SILENCE_NANOS) {
            keepLongest(longestSilences, nanos);
        }
        endNanos = Math.max(endNanos, nanos);
        if (sent == null) {
            return null;
        }
        if (opening.size() < KEPT_TRANSMISSIONS) {
            opening.add(sent.withoutPayload());
        }
        SenderHistory known = senders.get(sent.direction());
        if (known != null && !(sent.isSyn() && sent.sequence() != known.first.sequence())) {
            known.add(sent);
            incompleteUntilNanos = Math.max(incompleteUntilNanos, known.holeNanos());
            return null;
        }
        SenderHistory sender = new SenderHistory(this, sent);
        sender.add(sent);
        incompleteUntilNanos =
                sent.isTcp() && !sent.isSyn() ? Math.max(incompleteUntilNanos, nanos) : incompleteUntilNanos;
        senders.put(sent.direction(), sender);
        return sender;
    }

    /** Notes that the silence from the latest packet until this time may be a step of the clock. */
    void suspectSilenceUntil(long nanos) {
        keepLongest(suspectSilences, nanos);
    }

    private void keepLongest(Queue<Silence> silences, long untilNanos) {
        silences.add(new Silence(endNanos, untilNanos - endNanos));
        if (silences.size() > KEPT_SILENCES) {
            silences.remove();
        }
    }

    /** Returns the longest of the silences that may be steps of the clock, with uncorrected times. */
    public List<Silence> suspectSilences() {
        return List.copyOf(suspectSilences);
    }

    /** Forgets all but the latest senders. */
    void finish() {
        LruMap<Long, SenderHistory> latest = new LruMap<>(LruMap.Order.INSERTION, KEPT_SENDERS);
        senders.values().stream()
                .sorted(Comparator.comparingLong(SenderHistory::lastNanos))
                .forEach(sender -> latest.put(sender.first.direction(), sender));
        senders = latest;
    }

    @Nullable
    SenderHistory senderOf(Transmission sent) {
        return senders.get(sent.direction());
    }

    /** Whether this segment, which follows a silence, acknowledges bytes that were sent just before the silence. */
    boolean isAcknowledgedLateBy(Transmission sent) {
        SenderHistory sender = senderOf(sent);
        SenderHistory peer = sent.isTcp() ? senders.get(TransmissionDecoder.oppositeDirectionOf(sent)) : null;
        return sender != null && peer != null && sender.acknowledgesAcrossSilence(sent, peer, endNanos);
    }

    /** Whether there are signs that the part lacks packets from this time or later. */
    boolean mayLackPacketsAfter(long nanos) {
        return nanos < incompleteUntilNanos;
    }

    /** Whether the part has later bytes of this segment's stream, but began after the segment or has skipped it. */
    boolean lacks(Transmission sent) {
        SenderHistory sender = senderOf(sent);
        return sent.isTcp()
                && sender != null
                && (sender.first.sequence() - sent.sequence() > 0 || sender.hasSkipped(sent));
    }

    Collection<SenderHistory> senders() {
        return senders.values();
    }

    List<Transmission> opening() {
        return opening;
    }

    /** Whether all of this time lies before the part or in one of its long silences. */
    boolean hasRoomFor(long from, long until) {
        return until <= startNanos()
                || longestSilences.stream()
                        .anyMatch(each -> from >= each.from() && until <= each.from() + each.nanos());
    }

    /** Returns its number among the parts of all files, from 0. */
    public int index() {
        return index;
    }

    /** Returns the index of its file. */
    public int file() {
        return file;
    }

    /** Returns how many packets of the file come before it. */
    public long skippedCount() {
        return skippedCount;
    }

    public long packetCount() {
        return packetCount;
    }

    /** Returns the number and the uncorrected time of its first packet. */
    public Moment first() {
        return first;
    }

    public long startNanos() {
        return first.nanos();
    }

    public long endNanos() {
        return endNanos;
    }
}
