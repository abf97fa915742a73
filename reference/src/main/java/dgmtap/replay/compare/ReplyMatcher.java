package dgmtap.replay.compare;

import dgmtap.replay.script.Frame;
import dgmtap.replay.script.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Pairs the live replies of one connection with the recorded ones. Equal replies are paired at once, in any order.
 * Others are paired only when the caller has stopped waiting for better ones. So a reply that is missing or extra does
 * not shift the rest.
 */
@SuppressWarnings("JdkObsolete") // Elements are removed from the middle, while iterating.
public final class ReplyMatcher {
    /** How many candidates are tried for one reply. */
    private static final int WINDOW = 128;

    private final Listener listener;
    private final Set<String> noticeTypes;
    private final List<Expected> awaited = new LinkedList<>();
    private final List<Expected> overdue = new LinkedList<>();
    private final List<Arrival> unpaired = new LinkedList<>();

    /**
     * A recorded reply.
     *
     * @param causeIndex the index of the client's message that it answers, or else of the earliest that it may answer
     * @param deadline by the host's clock
     */
    public record Expected(Step step, Frame frame, Node fields, long causeIndex, Duration deadline) {}

    /**
     * A live reply.
     *
     * @param lastSentIndex the index of the last message that had been sent on its connection
     * @param after the last step that any client had taken
     * @param isOptional whether it is no difference if the recording lacks it
     */
    public record Arrival(
            Frame frame, Node fields, long lastSentIndex, String client, Step after, boolean isOptional) {}

    public interface Listener {
        void paired(Expected expected, Arrival arrival, Comparison comparison);

        /** The reply came after its deadline. It is also reported as paired. */
        void late(Expected expected);

        void missing(Expected expected);

        void extra(Arrival arrival);
    }

    /**
     * Creates a matcher.
     *
     * @param noticeTypes the types that the recorded server also sent without a request
     */
    public ReplyMatcher(Listener listener, Set<String> noticeTypes) {
        this.noticeTypes = noticeTypes;
        this.listener = listener;
    }

    public void expect(Expected expected) {
        boolean isBehindAnother = isOrdered(expected) && awaited.stream().anyMatch(ReplyMatcher::isOrdered);
        Optional<Arrival> equal = unpaired.stream()
                .filter(arrival -> !isBehindAnother && mayAnswer(expected, arrival))
                .limit(WINDOW)
                .filter(arrival -> areEqual(expected, arrival))
                .findFirst();
        if (equal.isPresent() && !overtakes(equal.get(), expected)) {
            pair(expected, equal.get());
        } else {
            awaited.add(expected);
        }
    }

    /** Whether the order of the answers matters, and an earlier arrival may be this one. */
    private boolean overtakes(Arrival arrival, Expected expected) {
        return isOrdered(expected)
                && unpaired.stream()
                        .takeWhile(other -> !other.equals(arrival))
                        .anyMatch(other -> mayAnswer(expected, other) && !noticeTypes.contains(other.frame.type()));
    }

    public void add(Arrival arrival) {
        unpaired.add(arrival);
        boolean isBehindAnother = false;
        Iterator<Expected> all = awaited.iterator();
        for (int i = 0; i < WINDOW && all.hasNext(); i++) {
            Expected expected = all.next();
            if (!(isOrdered(expected) && isBehindAnother)
                    && areEqual(expected, arrival)
                    && !overtakes(arrival, expected)) {
                all.remove();
                pair(expected, arrival);
                return;
            }
            isBehindAnother |= isOrdered(expected);
        }
    }

    public boolean isWaiting() {
        return !awaited.isEmpty();
    }

    public int unpairedCount() {
        return unpaired.size();
    }

    /** Returns the first reply that is still awaited. There must be one. */
    public Expected firstAwaited() {
        return awaited.get(0);
    }

    /**
     * Pairs each awaited reply with the most similar one of its type that has come since its request. Answers that only
     * their order identifies are paired in order, once all have come.
     */
    public void pairSimilar() {
        List<Expected> ordered =
                awaited.stream().filter(ReplyMatcher::isOrdered).toList();
        List<Arrival> answers = unpaired.stream()
                .filter(arrival -> !ordered.isEmpty() && mayAnswer(ordered.get(0), arrival))
                .filter(arrival -> !noticeTypes.contains(arrival.frame.type()))
                .toList();
        if (answers.size() == ordered.size()) {
            awaited.removeIf(ReplyMatcher::isOrdered);
            IntStream.range(0, ordered.size()).forEach(i -> pair(ordered.get(i), answers.get(i)));
        }
        awaited.removeIf(expected -> (!isOrdered(expected) || answers.size() > ordered.size())
                && (pairFirst(expected, arrival -> areEqual(expected, arrival)) || pairClosest(expected, true)));
    }

    /**
     * Pairs each awaited reply with one that is equal, or else of its type, or else any. Call it if no more will come.
     */
    public void pairAny() {
        pairSimilar();
        pairRest(expected -> true);
    }

    private void pairRest(Predicate<Expected> isDue) {
        awaited.removeIf(
                expected -> isDue.test(expected) && pairFirst(expected, arrival -> areEqual(expected, arrival)));
        awaited.removeIf(expected -> isDue.test(expected) && pairClosest(expected, true));
        awaited.removeIf(expected -> isDue.test(expected) && pairClosest(expected, false));
    }

    private boolean pairFirst(Expected expected, Predicate<Arrival> test) {
        Optional<Arrival> first =
                candidates(expected, true).stream().filter(test).findFirst();
        first.ifPresent(arrival -> pair(expected, arrival));
        return first.isPresent();
    }

    /** Stops waiting for the replies whose deadline has passed. Returns whether any of them stays unpaired. */
    public boolean expire(Duration now) {
        Predicate<Expected> isDue = expected -> expected.deadline.compareTo(now) <= 0;
        pairRest(isDue);
        awaited.stream().filter(isDue).forEach(overdue::add);
        return awaited.removeIf(isDue);
    }

    /**
     * Reports what has timed out. What is still awaited is not reported: the caller knows why it ends early.
     *
     * @param isAtEnd whether all recorded replies have been due, so that the unpaired live ones are extra
     */
    public void finish(boolean isAtEnd) {
        for (Expected expected : overdue) {
            unpaired.stream()
                    .limit(WINDOW)
                    .filter(arrival -> mayAnswer(expected, arrival) && areEqual(expected, arrival))
                    .findFirst()
                    .ifPresentOrElse(
                            arrival -> {
                                listener.late(expected);
                                pair(expected, arrival);
                            },
                            () -> listener.missing(expected));
        }
        if (isAtEnd) {
            unpaired.forEach(listener::extra);
        }
        List.of(awaited, overdue, unpaired).forEach(List::clear);
    }

    private boolean pairClosest(Expected expected, boolean isOfSameType) {
        List<Arrival> candidates = candidates(expected, isOfSameType);
        Optional<Arrival> closest = isOrdered(expected) || !isOfSameType
                ? candidates.stream().findFirst()
                : candidates.stream()
                        .min(Comparator.comparingInt(arrival -> new Comparison(expected.fields, arrival.fields)
                                .changes()
                                .size()));
        closest.ifPresent(arrival -> pair(expected, arrival));
        return closest.isPresent();
    }

    private List<Arrival> candidates(Expected expected, boolean isOfSameType) {
        Predicate<Arrival> hasType =
                arrival -> !isOfSameType || arrival.frame.type().equals(expected.frame.type());
        List<Arrival> found = new ArrayList<>();
        for (Iterator<Arrival> all = unpaired.iterator(); all.hasNext() && found.size() < WINDOW; ) {
            Arrival arrival = all.next();
            if (arrival.lastSentIndex >= expected.causeIndex && hasType.test(arrival)) {
                found.add(arrival);
            }
        }
        return found;
    }

    private void pair(Expected expected, Arrival arrival) {
        unpaired.remove(arrival);
        listener.paired(expected, arrival, new Comparison(expected.fields, arrival.fields));
    }

    private static boolean isOrdered(Expected expected) {
        return expected.step.role() == Step.Role.ORDERED_ANSWER;
    }

    /** An answer cannot come before its request, but a notice may have crossed one. */
    private static boolean mayAnswer(Expected expected, Arrival arrival) {
        return expected.step.role() == Step.Role.UNPAIRED || arrival.lastSentIndex >= expected.causeIndex;
    }

    private static boolean areEqual(Expected expected, Arrival arrival) {
        return expected.frame.type().equals(arrival.frame.type())
                && new Comparison(expected.fields, arrival.fields).changes().isEmpty();
    }
}
