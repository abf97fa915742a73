package dgmtap.clock;

import static java.util.Objects.requireNonNull;

import dgmtap.capture.Packet;
import dgmtap.text.Offsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches packets that can be read only once, for the first sign that their time stamps cannot be trusted. */
public final class ClockFaultDetector {
    private static final int MAX_FINGERPRINTS = 1 << 13;
    private static final int MIN_REPEATS = 4;
    private static final long MIN_LAG_NANOS = Duration.ofMillis(250).toNanos();

    private final TransmissionDecoder decoder = new TransmissionDecoder();
    /** The latest fingerprint that fell into each slot, and its time stamp. */
    private final long[] fingerprints = new long[MAX_FINGERPRINTS];

    private final long[] stamps = new long[MAX_FINGERPRINTS];
    private final Set<Long> repeatingDirections = new HashSet<>();
    private @Nullable FilePart part;
    /** The latest silence at which several busy flows stopped, until it is known whether they go on. */
    private @Nullable Silence pause;

    private long lag;
    private int repeatCount;

    /** Takes the next packet. Returns what is wrong with the time stamps, or null if nothing seems to be. */
    public @Nullable String doubtAt(Packet packet) {
        long nanos = packet.moment().nanos();
        Transmission sent = decoder.decode(packet);
        part = part == null ? new FilePart(0, 0, 0, packet.moment()) : part;
        long jump = nanos - part.endNanos();
        String doubt = null;
        if (pause != null && nanos - pause.from() - pause.nanos() > SenderHistory.BUSY_NANOS) {
            doubt = busyFlowCount(part) >= 2 ? describeStep(pause.nanos()) : null;
            pause = null;
        }
        if (jump < -Continuation.MAX_DISORDER_NANOS || (jump < 0 && sent != null && goesBack(part, sent))) {
            doubt = "time goes back by " + Offsets.describe(jump);
        } else if (jump >= Continuation.MIN_SUSPECT_SILENCE_NANOS && isStep(part, jump, sent)) {
            doubt = describeStep(jump);
        } else if (jump >= Continuation.MIN_SUSPECT_SILENCE_NANOS
                && gainAt(part, sent).isEmpty()
                && busyFlowCount(part) >= 2) {
            pause = new Silence(part.endNanos(), jump);
        } else if (sent != null && sent.isTcp() && sent.length() > 0 && isRegularRepeat(sent)) {
            doubt = "segments come again after " + Offsets.describe(lag) + ", as from hosts whose clocks differ";
        }
        part.add(nanos, sent);
        return doubt;
    }

    /** Interfaces may be out of order with each other, but one sender's packets are not. */
    private static boolean goesBack(FilePart part, Transmission sent) {
        SenderHistory sender = part.senderOf(sent);
        return sender != null && sender.lastNanos() - sent.nanos() >= Continuation.MIN_BACKWARD_STEP_NANOS;
    }

    private static String describeStep(long nanos) {
        return "the clock seems to step forward by " + Offsets.describe(nanos);
    }

    private static OptionalLong gainAt(FilePart part, @Nullable Transmission sent) {
        SenderHistory sender = sent == null ? null : part.senderOf(sent);
        return sent == null || sender == null ? OptionalLong.empty() : sender.clockGainAt(sent);
    }

    private static boolean isStep(FilePart part, long jump, @Nullable Transmission sent) {
        OptionalLong gain = gainAt(part, sent);
        if (gain.isPresent()) {
            return gain.getAsLong() >= Continuation.MIN_FORWARD_STEP_NANOS;
        }
        return sent != null
                && part.senderOf(sent) != null
                && (jump >= Continuation.IMPLAUSIBLE_SILENCE_NANOS
                        || part.isAcknowledgedLateBy(sent)
                        || (jump >= Continuation.LONG_SILENCE_NANOS && busyFlowCount(part) > 0));
    }

    private static long busyFlowCount(FilePart part) {
        return part.senders().stream()
                .filter(each -> each.wasBusyAt(part.endNanos()))
                .map(each -> each.first.flow())
                .distinct()
                .count();
    }

    private boolean isRegularRepeat(Transmission sent) {
        long identity = sent.identity();
        int slot = (int) identity & (MAX_FINGERPRINTS - 1);
        long since = sent.nanos() - stamps[slot];
        if (fingerprints[slot] != identity) {
            fingerprints[slot] = identity;
            stamps[slot] = sent.nanos();
            return false;
        } else if (since < MIN_LAG_NANOS) {
            return false;
        }
        if (!Lags.areClose(since, lag) || repeatCount == MAX_FINGERPRINTS) {
            lag = since;
            repeatCount = 0;
            repeatingDirections.clear();
        }
        repeatCount++;
        // Retransmissions come at equal intervals too, but a repeated answer to a repeated segment is rare.
        repeatingDirections.add(sent.direction());
        SenderHistory answerer = requireNonNull(part).senderOf(sent);
        return repeatCount >= MIN_REPEATS
                && repeatingDirections.size() > 1
                && answerer != null
                && answerer.nextSequence() - sent.sequence() > sent.length();
    }
}
