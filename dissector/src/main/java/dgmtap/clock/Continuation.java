package dgmtap.clock;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The finding that some traffic carries on where a run ends, so that one host captured both.
 *
 * @param stepNanos how far that host's clock was set in between; negative if it was set back, and 0 if it was not set
 * @param isMeasured whether the senders' own clocks give the step. If not, it is assumed that no time passed.
 */
public record Continuation(long stepNanos, boolean isMeasured) {
    /** Packets of several interfaces can be this far out of order without any step. */
    static final long MAX_DISORDER_NANOS = Duration.ofSeconds(3).toNanos();

    static final long MIN_BACKWARD_STEP_NANOS = Duration.ofMillis(500).toNanos();
    static final long MIN_FORWARD_STEP_NANOS = Duration.ofSeconds(2).toNanos();
    /** Connections that all carry on after so long a silence have not been silent. */
    static final long IMPLAUSIBLE_SILENCE_NANOS = Duration.ofMinutes(15).toNanos();

    private static final Continuation SEAMLESS = new Continuation(0, true);

    /** What one sender of the run sends next. */
    private record Sequel(Sender sender, List<Transmission> sent) {
        Transmission first() {
            return sent.get(0);
        }

        /** The first segment may be a retransmission. */
        boolean continuesStream() {
            return sent.stream().limit(2).anyMatch(sender::isContinuedBy);
        }

        boolean staysBusy(long before, long after) {
            long count = sent.stream()
                    .filter(each -> each.length() > 0 && each.nanos() - after <= Sender.BUSY_NANOS)
                    .map(each -> each.nanos() / Sender.TENTH_NANOS)
                    .distinct()
                    .count();
            return count >= Sender.BUSY_COUNT && sender.wasBusyAt(before);
        }
    }

    /** Returns how the transmissions, which begin at {@code startNanos}, continue the run, or null. */
    static @Nullable Continuation of(Run run, long startNanos, List<Transmission> following) {
        List<Transmission> next = withoutLaterPart(run, following);
        List<Sequel> sequels = sequelsOf(run, next);
        List<Sequel> streams =
                sequels.stream().filter(each -> each.first().isTcp()).toList();
        long brokenCount =
                streams.stream().filter(each -> !each.continuesStream()).count();
        if (sequels.isEmpty() || 4 * brokenCount > streams.size()) {
            return null;
        }
        // A host that was suspended has stopped its own clock, so the sender that shows the least gain is believed.
        Optional<Long> gain = streams.stream()
                .filter(Sequel::continuesStream)
                .flatMap(each -> each.sender.clockGainAt(each.first()).stream().boxed())
                .min(Comparator.comparingLong(Math::abs));
        long jump = startNanos - run.endNanos();
        if (gain.isPresent()) {
            boolean isStep = gain.get() <= -MIN_BACKWARD_STEP_NANOS || gain.get() >= MIN_FORWARD_STEP_NANOS;
            return isStep ? new Continuation(Math.min(gain.get(), jump), true) : SEAMLESS;
        } else if (jump >= 0) {
            boolean isStep = brokenCount == 0 && isForwardStep(run, startNanos, sequels);
            return isStep ? new Continuation(jump, false) : SEAMLESS;
        }
        boolean repeatsOwnTime = streams.stream().anyMatch(each -> each.first().nanos() < each.sender.lastNanos());
        if (!repeatsOwnTime
                && run.hasRoomFor(startNanos, next.get(next.size() - 1).nanos())) {
            return null;
        }
        boolean repeatsAnyTime = sequels.stream().anyMatch(each -> each.first().nanos() < each.sender.lastNanos());
        boolean isStep = jump < -MAX_DISORDER_NANOS || (repeatsAnyTime && jump <= -MIN_BACKWARD_STEP_NANOS);
        return isStep ? new Continuation(jump, false) : SEAMLESS;
    }

    /**
     * Where the second, first and third piece of a ring buffer are joined, the third continues the second. That says
     * nothing about the first, so the transmissions are cut off where their time skips the end of the run.
     */
    private static List<Transmission> withoutLaterPart(Run run, List<Transmission> next) {
        List<Transmission> earlier = next.stream().takeWhile(sent -> sent.nanos() < run.endNanos()).toList();
        return !earlier.isEmpty() && run.hasRoomFor(earlier.get(0).nanos(), earlier.get(earlier.size() - 1).nanos()) ? earlier : next;
    }

    /**
     * Several busy senders do not all stop at one instant, and all go on at another. Nor does TCP wait so long for an
     * acknowledgement without sending its bytes again.
     */
    private static boolean isForwardStep(Run run, long startNanos, List<Sequel> sequels) {
        long silence = startNanos - run.endNanos();
        long busyCount = sequels.stream()
                .filter(each -> each.staysBusy(run.endNanos(), startNanos))
                .count();
        boolean hasStream = sequels.stream().anyMatch(each -> each.first().isTcp());
        boolean hasLateAcknowledgement = sequels.stream()
                .map(Sequel::first)
                .anyMatch(sent -> sent.nanos() - startNanos <= Sender.BUSY_NANOS && run.isAcknowledgedLateBy(sent));
        return (silence >= IMPLAUSIBLE_SILENCE_NANOS && hasStream)
                || (silence >= MIN_FORWARD_STEP_NANOS && (busyCount >= 2 || hasLateAcknowledgement));
    }

    private static List<Sequel> sequelsOf(Run run, List<Transmission> next) {
        Map<Long, Sequel> sequels = new LinkedHashMap<>();
        for (Transmission sent : next) {
            Sender sender = run.senderOf(sent);
            if (sender != null) {
                sequels.computeIfAbsent(sent.direction(), any -> new Sequel(sender, new ArrayList<>()))
                        .sent
                        .add(sent);
            }
        }
        return List.copyOf(sequels.values());
    }
}
