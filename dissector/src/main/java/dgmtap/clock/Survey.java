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
 * A first pass over the packets of all files. It cuts each file into {@link Run}s where its time stamps jump, and
 * keeps the evidence from which an {@link Alignment} and {@link MixedClocks} are worked out. Its memory is bounded.
 */
public final class Survey {
    private static final int MAX_RUNS_PER_FILE = 256;
    private static final int MAX_SENDERS = 1 << 15;
    /** How many packets after a jump are looked at to explain it. */
    private static final int LOOK_AHEAD = 512;
    /** A longer payload is not kept while its packet waits for that. */
    private static final int MAX_WAITING_PAYLOAD_BYTES = 4096;

    private final List<Run> runs = new ArrayList<>();
    private final Map<Run, Continuation> continuations = new HashMap<>();
    private final Deque<Sender> senders = new ArrayDeque<>();
    private final Samples segments = new Samples();
    private final Samples payloads = new Samples();
    private final List<Seen> afterJump = new ArrayList<>();

    private TransmissionDecoder decoder = new TransmissionDecoder();
    private @Nullable Run run;
    private int file;
    private int runCountOfFile;
    private long packetCountOfFile;
    private long latestNanos;
    private boolean hasUnexplainedJump;

    private record Seen(Moment moment, @Nullable Transmission sent) {}

    /** Takes the next packet of the current file. */
    public void add(Packet packet) {
        Moment moment = packet.moment();
        Transmission sent = decoder.decode(packet);
        long jump = moment.nanos() - latestNanos;
        boolean isJump = jump <= -Continuation.MIN_BACKWARD_STEP_NANOS || jump >= Continuation.MIN_FORWARD_STEP_NANOS;
        isJump |= jump < 0 && run != null && run.mayLackPacketsAfter(moment.nanos());
        latestNanos = moment.nanos();
        if (!afterJump.isEmpty() && (isJump || afterJump.size() == LOOK_AHEAD)) {
            boolean returns = jump > 0 && isJump && isBrieflyBehind(moment.nanos());
            explainJump(returns);
            isJump &= !returns;
        }
        if (run != null && (isJump || !afterJump.isEmpty())) {
            afterJump.add(new Seen(moment, sent == null ? null : keepingPayload(sent)));
        } else {
            record(run == null ? beginRun(moment) : run, moment, sent);
        }
    }

    /** Ends the current file. The next packet belongs to the next one. */
    public void endFile() {
        if (!afterJump.isEmpty()) {
            explainJump(false);
        }
        if (run != null) {
            run.finish();
        }
        run = null;
        decoder = new TransmissionDecoder();
        file++;
        runCountOfFile = 0;
        packetCountOfFile = 0;
    }

    private static Transmission keepingPayload(Transmission sent) {
        return sent.payload().size() <= MAX_WAITING_PAYLOAD_BYTES ? sent.compact() : sent.withoutPayload();
    }

    /** Whether the waiting packets are a few with stray stamps, after which time goes on from where it was. */
    private boolean isBrieflyBehind(long nextNanos) {
        long end = requireNonNull(run).endNanos();
        return afterJump.size() <= 2
                && afterJump.get(0).moment.nanos() < end
                && Math.abs(nextNanos - end) < Continuation.MIN_FORWARD_STEP_NANOS;
    }

    private void explainJump(boolean isStray) {
        Run current = requireNonNull(run);
        Moment first = afterJump.get(0).moment;
        long jump = first.nanos() - current.endNanos();
        List<Transmission> next =
                afterJump.stream().flatMap(each -> Stream.ofNullable(each.sent)).toList();
        Continuation continuation = isStray ? null : Continuation.of(current, first.nanos(), next);
        boolean isStep = continuation != null && continuation.stepNanos() != 0;
        // Packets of several interfaces are a little out of order too, but not within one stream.
        boolean fillsHole = jump < 0 && !isStep && next.stream().anyMatch(current::lacks);
        boolean isFarBack = jump < -Continuation.MAX_DISORDER_NANOS || (jump <= -Continuation.MIN_BACKWARD_STEP_NANOS && continuation == null);
        boolean isOtherPart = fillsHole || (!isStray && isFarBack);
        if ((isStep || isOtherPart) && runCountOfFile < MAX_RUNS_PER_FILE) {
            current.finish();
            current = beginRun(first);
            if (continuation != null && !fillsHole) {
                continuations.put(current, continuation);
            }
        } else if (isStep || isOtherPart) {
            hasUnexplainedJump |= Math.abs(jump) > Continuation.MAX_DISORDER_NANOS;
        }
        for (Seen seen : afterJump) {
            record(current, seen.moment, seen.sent);
        }
        afterJump.clear();
    }

    private Run beginRun(Moment first) {
        Run begun = new Run(runs.size(), file, packetCountOfFile, first);
        runs.add(begun);
        runCountOfFile++;
        run = begun;
        return begun;
    }

    private void record(Run current, Moment moment, @Nullable Transmission sent) {
        packetCountOfFile++;
        Sender newSender = current.add(moment.nanos(), sent);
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

    public List<Run> runs() {
        return Collections.unmodifiableList(runs);
    }

    /** Whether a file has more jumps in time than it may have runs. */
    public boolean hasUnexplainedJump() {
        return hasUnexplainedJump;
    }

    /** Returns how a run continues the one before it in its file; null if it does not. */
    @Nullable
    Continuation continuationBy(Run later) {
        return continuations.get(later);
    }

    /** Returns the latest senders of all runs. */
    Collection<Sender> senders() {
        return senders;
    }

    /** Returns the sample of transmissions by their fingerprints. */
    Samples segments() {
        return segments;
    }

    /** Returns the sample of transmissions by their payloads alone. */
    Samples payloads() {
        return payloads;
    }
}
