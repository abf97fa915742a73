package dgmtap.clock;

import static java.util.Objects.requireNonNull;

import dgmtap.capture.Packet;
import dgmtap.stream.Moment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A first pass over the packets of all files. It cuts each file into {@link FilePart}s where its time stamps jump.
 * It keeps the evidence for a {@link ClockAlignment} and {@link MixedClocks}, in bounded memory.
 */
public final class TimeStampScan {
    private static final int MAX_PARTS_PER_FILE = 256;
    private static final int MAX_SENDERS = 1 << 15;
    /** How many packets after a jump are looked at to explain it. */
    private static final int LOOK_AHEAD = 512;
    /** A longer payload is not kept while its packet waits for that. */
    private static final int MAX_WAITING_PAYLOAD_BYTES = 4096;

    private final List<FilePart> parts = new ArrayList<>();
    private final Map<FilePart, Continuation> continuations = new HashMap<>();
    private final Deque<SenderHistory> senders = new ArrayDeque<>();
    private final HashSample segments = new HashSample();
    private final HashSample payloads = new HashSample();
    private final List<Seen> afterJump = new ArrayList<>();

    private TransmissionDecoder decoder = new TransmissionDecoder();
    private @Nullable FilePart part;
    private int file;
    private int partCountOfFile;
    private long packetCountOfFile;
    private long latestNanos;
    private boolean hasUnexplainedJump;

    private record Seen(Moment moment, @Nullable Transmission sent) {}

    /** Takes the next packet of the current file. */
    public void add(Packet packet) {
        Moment moment = packet.moment();
        Transmission sent = decoder.decode(packet);
        long jump = moment.nanos() - latestNanos;
        if (jump < 0 && isAfterSilence()) {
            // Only a part that has the waiting packets can tell whether it lacks this one.
            explainJump(false);
        }
        boolean isJump = jump <= -Continuation.MIN_BACKWARD_STEP_NANOS || jump >= Continuation.MIN_FORWARD_STEP_NANOS;
        isJump |= jump < 0 && part != null && part.mayLackPacketsAfter(moment.nanos());
        latestNanos = moment.nanos();
        if (!afterJump.isEmpty() && (isJump || afterJump.size() == LOOK_AHEAD)) {
            boolean returns = jump > 0 && isJump && isBrieflyBehind(moment.nanos());
            explainJump(returns);
            isJump &= !returns;
        }
        if (part != null && (isJump || !afterJump.isEmpty())) {
            afterJump.add(new Seen(moment, sent == null ? null : keepingPayload(sent)));
        } else {
            record(part == null ? beginPart(moment) : part, moment, sent);
        }
    }

    /** Ends the current file. The next packet belongs to the next one. */
    public void endFile() {
        if (!afterJump.isEmpty()) {
            explainJump(false);
        }
        if (part != null) {
            part.finish();
        }
        part = null;
        decoder = new TransmissionDecoder();
        file++;
        partCountOfFile = 0;
        packetCountOfFile = 0;
    }

    private static Transmission keepingPayload(Transmission sent) {
        return sent.payload().size() <= MAX_WAITING_PAYLOAD_BYTES ? sent.compact() : sent.withoutPayload();
    }

    private boolean isAfterSilence() {
        return !afterJump.isEmpty()
                && afterJump.get(0).moment.nanos() > requireNonNull(part).endNanos();
    }

    /** Whether the waiting packets are a few with stray stamps, after which time goes on from where it was. */
    private boolean isBrieflyBehind(long nextNanos) {
        long end = requireNonNull(part).endNanos();
        return afterJump.size() <= 2
                && afterJump.get(0).moment.nanos() < end
                && Math.abs(nextNanos - end) < Continuation.MIN_FORWARD_STEP_NANOS;
    }

    private void explainJump(boolean isStray) {
        FilePart current = requireNonNull(part);
        Moment first = afterJump.get(0).moment;
        long jump = first.nanos() - current.endNanos();
        List<Transmission> next =
                afterJump.stream().flatMap(each -> Stream.ofNullable(each.sent)).toList();
        Continuation continuation = isStray ? null : Continuation.of(current, first.nanos(), next);
        boolean isStep = continuation != null && continuation.stepNanos() != 0;
        // Packets of several interfaces are a little out of order too, but not within one stream.
        boolean fillsHole = jump < 0 && !isStep && next.stream().anyMatch(current::lacks);
        boolean isFarBack = jump < -Continuation.MAX_DISORDER_NANOS
                || (jump <= -Continuation.MIN_BACKWARD_STEP_NANOS && continuation == null);
        boolean isOtherPart = fillsHole || (!isStray && isFarBack);
        if ((isStep || isOtherPart) && partCountOfFile < MAX_PARTS_PER_FILE) {
            current.finish();
            current = beginPart(first);
            if (continuation != null && !fillsHole) {
                continuations.put(current, continuation);
            }
        } else if (isStep || isOtherPart) {
            hasUnexplainedJump |= Math.abs(jump) > Continuation.MAX_DISORDER_NANOS;
        } else if (continuation != null && continuation.isSuspect()) {
            current.suspectSilenceUntil(first.nanos());
        }
        for (Seen seen : afterJump) {
            record(current, seen.moment, seen.sent);
        }
        afterJump.clear();
    }

    private FilePart beginPart(Moment first) {
        FilePart begun = new FilePart(parts.size(), file, packetCountOfFile, first);
        parts.add(begun);
        partCountOfFile++;
        part = begun;
        return begun;
    }

    private void record(FilePart current, Moment moment, @Nullable Transmission sent) {
        packetCountOfFile++;
        SenderHistory newSender = current.add(moment.nanos(), sent);
        if (newSender != null) {
            senders.add(newSender);
            if (senders.size() > MAX_SENDERS) {
                senders.remove();
            }
        }
        if (sent != null && sent.length() > 0) {
            segments.add(sent.fingerprint(), current, sent);
            if (!sent.payload().isEmpty()) {
                payloads.add(Hashes.of(sent.payload()), current, sent);
            }
        }
    }

    public List<FilePart> parts() {
        return Collections.unmodifiableList(parts);
    }

    /** Whether a file has more jumps in time than it may have parts. */
    public boolean hasUnexplainedJump() {
        return hasUnexplainedJump;
    }

    /** Returns how a part continues the one before it in its file; null if it does not. */
    @Nullable
    Continuation continuationBy(FilePart later) {
        return continuations.get(later);
    }

    /** Returns the latest senders of all parts. */
    Collection<SenderHistory> senders() {
        return senders;
    }

    /** Returns the sample of transmissions by their fingerprints. */
    HashSample segments() {
        return segments;
    }

    /** Returns the sample of transmissions by their payloads alone. */
    HashSample payloads() {
        return payloads;
    }
}
