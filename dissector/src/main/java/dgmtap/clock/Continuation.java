package dgmtap.clock;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The finding that some traffic carries on where a part ends, so that one host captured both.
 *
 * @param stepNanos how far that host's clock was set in between; negative if it was set back, and 0 if it was not set
 * @param isMeasured whether the senders' own clocks give the step. If not, it is assumed that no time passed.
 * @param isSuspect whether a silence in between may be a step, although nothing proves that
 */
public record Continuation(long stepNanos, boolean isMeasured, boolean isSuspect) {
    /** Packets of several interfaces can be this far out of order without any step. */
    static final long MAX_DISORDER_NANOS = Duration.ofSeconds(3).toNanos();

    static final long MIN_BACKWARD_STEP_NANOS = Duration.ofMillis(500).toNanos();
    static final long MIN_FORWARD_STEP_NANOS = Duration.ofSeconds(2).toNanos();
    /** Connections that all carry on after so long a silence have not been silent. */
    static final long IMPLAUSIBLE_SILENCE_NANOS = Duration.ofMinutes(15).toNanos();

    /** No timeout is so short that a smaller step forward would matter. */
    static final long MIN_SUSPECT_SILENCE_NANOS = Duration.ofSeconds(5).toNanos();
    /** Keep-alives, which commonly come each minute, would have ended a silence of this length. */
    static final long LONG_SILENCE_NANOS = Duration.ofSeconds(65).toNanos();

    private static final Continuation SEAMLESS = new Continuation(0, true, false);
    private static final Continuation SUSPECT = new Continuation(0, true, true);

    /** What one sender of the part sends next. */
    private record NextPackets(SenderHistory sender, List<Transmission> sent) {
        Transmission first() {
            return sent.get(0);
        }

        /** The first segment may be a retransmission. */
        boolean continuesStream() {
            return sent.stream().limit(2).anyMatch(sender::isContinuedBy);
        }

        boolean staysBusy(long before, long after) {
            long count = sent.stream()
                    .filter(each -> each.length() > 0 && each.nanos() - after <= SenderHistory.BUSY_NANOS)
                    .map(each -> each.nanos() / SenderHistory.TENTH_NANOS)
                    .distinct()
                    .count();
            return count >= SenderHistory.BUSY_COUNT && sender.wasBusyAt(before);
        }

        /** One payload after a silence may be a late keep-alive, so it takes two. */
        boolean resumesSending(long after) {
            long count = sent.stream()
                    .filter(each -> each.length() > 1 && each.nanos() - after <= SenderHistory.BUSY_NANOS)
                    .count();
            return count >= 2;
        }
    }

    /** Whether a clock that has gained so much on another was set. */
    static boolean isStep(long gainNanos) {
        return gainNanos <= -MIN_BACKWARD_STEP_NANOS || gainNanos >= MIN_FORWARD_STEP_NANOS;
    }

    /** Returns how the transmissions, which begin at {@code startNanos}, continue the part, or null. */
    static @Nullable Continuation of(FilePart part, long startNanos, List<Transmission> following) {
        List<Transmission> next = withoutLaterPart(part, following);
        List<NextPackets> nextPackets = nextPacketsOf(part, next);
        List<NextPackets> streams =
                nextPackets.stream().filter(each -> each.first().isTcp()).toList();
        long brokenCount =
                streams.stream().filter(each -> !each.continuesStream()).count();
        if (nextPackets.isEmpty() || 4 * brokenCount > streams.size()) {
            return null;
        }
        // A host that was suspended has stopped its own clock, so the sender that shows the least gain is believed.
        Optional<Long> gain = streams.stream()
                .filter(NextPackets::continuesStream)
                .flatMap(each -> each.sender.clockGainAt(each.first()).stream().boxed())
                .min(Comparator.comparingLong(Math::abs));
        long jump = startNanos - part.endNanos();
        if (gain.isPresent()) {
            return isStep(gain.get()) ? new Continuation(Math.min(gain.get(), jump), true, false) : SEAMLESS;
        } else if (jump >= 0) {
            if (brokenCount == 0 && isForwardStep(part, startNanos, nextPackets)) {
                return new Continuation(jump, false, false);
            }
            return isSuspectSilence(part, startNanos, nextPackets) ? SUSPECT : SEAMLESS;
        }
        boolean repeatsOwnTime = streams.stream().anyMatch(each -> each.first().nanos() < each.sender.lastNanos());
        if (!repeatsOwnTime
                && part.hasRoomFor(startNanos, next.get(next.size() - 1).nanos())) {
            return null;
        }
        boolean repeatsAnyTime =
                nextPackets.stream().anyMatch(each -> each.first().nanos() < each.sender.lastNanos());
        boolean isStep = jump < -MAX_DISORDER_NANOS || (repeatsAnyTime && jump <= -MIN_BACKWARD_STEP_NANOS);
        return isStep ? new Continuation(jump, false, false) : SEAMLESS;
    }

    /**
     * Where the second, first and third piece of a ring buffer are joined, the third continues the second. That says
     * nothing about the first, so the transmissions are cut off where their time skips the end of the part.
     */
    private static List<Transmission> withoutLaterPart(FilePart part, List<Transmission> next) {
        List<Transmission> earlier =
                next.stream().takeWhile(sent -> sent.nanos() < part.endNanos()).toList();
        return !earlier.isEmpty()
                        && part.hasRoomFor(
                                earlier.get(0).nanos(),
                                earlier.get(earlier.size() - 1).nanos())
                ? earlier
                : next;
    }

    /** TCP does not wait so long for an acknowledgement without sending its bytes again. */
    private static boolean isForwardStep(FilePart part, long startNanos, List<NextPackets> nextPackets) {
        long silence = startNanos - part.endNanos();
        boolean hasStream = nextPackets.stream().anyMatch(each -> each.first().isTcp());
        boolean hasLateAcknowledgement = nextPackets.stream()
                .map(NextPackets::first)
                .anyMatch(sent ->
                        sent.nanos() - startNanos <= SenderHistory.BUSY_NANOS && part.isAcknowledgedLateBy(sent));
        return (silence >= IMPLAUSIBLE_SILENCE_NANOS && hasStream)
                || (silence >= MIN_FORWARD_STEP_NANOS && hasLateAcknowledgement);
    }

    /** Several flows seldom stop at one instant and go on at another. But they do when a game or a server pauses. */
    private static boolean isSuspectSilence(FilePart part, long until, List<NextPackets> nextPackets) {
        long from = part.endNanos();
        long busyFlowCount = flowCount(nextPackets.stream().filter(each -> each.staysBusy(from, until)));
        boolean interruptsExchange = flowCount(nextPackets.stream()) >= 2
                && nextPackets.stream().anyMatch(each -> each.resumesSending(until))
                && nextPackets.stream()
                        .anyMatch(each -> each.sender.hasSentPayloadSince(from - SenderHistory.BUSY_NANOS));
        return (until - from >= MIN_SUSPECT_SILENCE_NANOS && busyFlowCount >= 2)
                || (until - from >= LONG_SILENCE_NANOS && interruptsExchange);
    }

    private static long flowCount(Stream<NextPackets> senders) {
        return senders.map(each -> each.first().flow()).distinct().count();
    }

    private static List<NextPackets> nextPacketsOf(FilePart part, List<Transmission> next) {
        Map<Long, NextPackets> nextPackets = new LinkedHashMap<>();
        for (Transmission sent : next) {
            SenderHistory sender = part.senderOf(sent);
            if (sender != null) {
                nextPackets
                        .computeIfAbsent(sent.direction(), any -> new NextPackets(sender, new ArrayList<>()))
                        .sent
                        .add(sent);
            }
        }
        return List.copyOf(nextPackets.values());
    }
}
