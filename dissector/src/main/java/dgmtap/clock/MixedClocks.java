package dgmtap.clock;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A part into which the captures of several hosts were merged by their time stamps, although their clocks differ.
 *
 * <p>Flows that two hosts saw are there twice, and their lags give the offsets between the clocks. But nothing in a
 * flow that is there once says whose clock stamped it. This class guesses, from payloads sent on several flows
 * at once, as a server's notices are. The caller tries the guesses that remain open.
 */
public final class MixedClocks {
    private static final int MAX_PASSES = 4;
    private static final int MAX_MATCHES = 20_000;
    /** So many equal payloads must agree for a flow's clock to need no trial. */
    private static final int DECISIVE_MATCHES = 2;

    private final Map<Long, RepeatedFlow> repeated;
    private final Map<Long, Flow> flows = new LinkedHashMap<>();
    private final List<Match> matches = new ArrayList<>();

    private static final class Flow {
        final Transmission first;
        final List<Match> matches = new ArrayList<>(0);
        long lastNanos;

        Flow(Transmission first) {
            this.first = first;
            this.lastNanos = first.nanos();
        }
    }

    /** Two flows had the same payload, the other one {@code lag} later by the stamps. */
    private record Match(long one, long other, long lag) {}

    /**
     * One way to read the part.
     *
     * @param clocks how far each clock is ahead of the first
     * @param clockByFlow the index of the clock that stamped each flow, or its first copy
     */
    public record Guess(List<Long> clocks, Map<Long, Integer> clockByFlow) {
        public int clockOf(long flow) {
            return clockByFlow.getOrDefault(flow, 0);
        }

        /** Returns the clock of a flow's copy that comes so much later than the first. */
        public int clockOf(long flow, long lag) {
            return Math.max(0, ClockSets.indexOf(clocks, clocks.get(clockOf(flow)) + lag));
        }

        /** Returns the same guess, but with these flows on that clock. */
        public Guess with(Collection<Long> moved, int clock) {
            Map<Long, Integer> changed = new HashMap<>(clockByFlow);
            moved.forEach(flow -> changed.put(flow, clock));
            return new Guess(clocks, changed);
        }

        private boolean bearsOut(Match match) {
            return Lags.areClose(match.lag, clocks.get(clockOf(match.other)) - clocks.get(clockOf(match.one)));
        }
    }

    private MixedClocks(
            Map<Long, RepeatedFlow> repeated, List<SenderHistory> senders, List<List<HashSample.Sighting>> payloads) {
        this.repeated = repeated;
        for (SenderHistory sender : senders) {
            Flow flow = flows.computeIfAbsent(sender.first.flow(), any -> new Flow(sender.first));
            flow.lastNanos = Math.max(flow.lastNanos, sender.lastNanos());
        }
        payloads.forEach(this::addMatches);
    }

    /** Returns the parts of a scan that have more than one clock. */
    public static Map<FilePart, MixedClocks> find(TimeStampScan scan) {
        Map<FilePart, MixedClocks> found = new TreeMap<>(Comparator.comparingInt(FilePart::index));
        scan.segments().byPart().forEach((part, transmissions) -> {
            Map<Long, RepeatedFlow> repeated = repeatedFlows(transmissions);
            if (!repeated.isEmpty()) {
                List<SenderHistory> senders = scan.senders().stream()
                        .filter(each -> each.part == part)
                        .toList();
                found.put(
                        part,
                        new MixedClocks(
                                repeated, senders, scan.payloads().byPart().getOrDefault(part, List.of())));
            }
        });
        return found;
    }

    private static Map<Long, RepeatedFlow> repeatedFlows(List<List<HashSample.Sighting>> transmissions) {
        Map<Long, List<List<HashSample.Sighting>>> byFlow = new HashMap<>();
        for (List<HashSample.Sighting> all : transmissions) {
            if (all.size() > 1) {
                byFlow.putIfAbsent(all.get(0).flow(), new ArrayList<>());
            }
        }
        for (List<HashSample.Sighting> all : transmissions) {
            List<List<HashSample.Sighting>> ofFlow = byFlow.get(all.get(0).flow());
            if (ofFlow != null) {
                ofFlow.add(all);
            }
        }
        Map<Long, RepeatedFlow> repeated = new TreeMap<>();
        byFlow.forEach((flow, all) -> {
            RepeatedFlow found = RepeatedFlow.find(all);
            if (found != null) {
                repeated.put(flow, found);
            }
        });
        // Programs repeat datagrams exactly, as a load generator does when its IDs wrap. Only TCP proves a second host.
        List<Long> provenLags = repeated.values().stream()
                .filter(RepeatedFlow::isTcp)
                .flatMap(flow -> flow.lags().stream())
                .toList();
        repeated.values()
                .removeIf(flow -> provenLags.stream()
                        .noneMatch(lag -> Lags.areClose(lag, flow.lags().get(0))));
        return repeated;
    }

    /** Only a payload that each flow has once, apart from its copies, tells a time. */
    private void addMatches(List<HashSample.Sighting> all) {
        Map<Long, List<HashSample.Sighting>> byFlow = all.stream()
                .filter(each -> flows.containsKey(each.flow()))
                .collect(Collectors.groupingBy(HashSample.Sighting::flow, LinkedHashMap::new, Collectors.toList()));
        List<HashSample.Sighting> firsts = byFlow.values().stream()
                .filter(ofFlow ->
                        ofFlow.size() == 1 + lagsOf(ofFlow.get(0).flow()).size())
                .map(ofFlow -> ofFlow.get(0))
                .toList();
        for (int later = 1; later < firsts.size() && matches.size() < MAX_MATCHES; later++) {
            HashSample.Sighting other = firsts.get(later);
            for (HashSample.Sighting one : firsts.subList(0, later)) {
                Match match = new Match(one.flow(), other.flow(), other.nanos() - one.nanos());
                matches.add(match);
                flow(match.one).matches.add(match);
                flow(match.other).matches.add(match);
            }
        }
    }

    /** Returns the flows that are there more than once. */
    public Map<Long, RepeatedFlow> repeatedFlows() {
        return repeated;
    }

    /** Returns the best guess for each set of clocks that fits the lags, the likeliest first. It may be empty. */
    public List<Guess> guesses() {
        List<Long> lags =
                repeated.values().stream().flatMap(each -> each.lags().stream()).toList();
        return ClockSets.explaining(lags).stream()
                .map(this::guess)
                .sorted(Comparator.comparingLong(guess -> -support(guess, matches)))
                .toList();
    }

    private Guess guess(List<Long> clocks) {
        Guess guess = new Guess(clocks, new HashMap<>());
        repeated.keySet()
                .forEach(flow ->
                        guess.clockByFlow.put(flow, choices(clocks, flow).get(0)));
        long[] shared = repeated.keySet().stream()
                .filter(flows::containsKey)
                .flatMapToLong(flow -> LongStream.of(startOf(guess, flow), endOf(guess, flow)))
                .sorted()
                .toArray();
        // Where the offset is longer than the capture, only one clock puts a flow near those that are shared.
        flows.forEach((key, flow) -> {
            if (!repeated.containsKey(key) && shared.length > 0) {
                ToLongFunction<Integer> distance = clock -> Math.max(
                        0,
                        Math.max(
                                flow.first.nanos() - clocks.get(clock) - shared[shared.length - 1],
                                shared[0] - flow.lastNanos + clocks.get(clock)));
                guess.clockByFlow.put(key, Collections.min(choices(clocks, key), Comparator.comparingLong(distance)));
            }
        });
        Set<List<Long>> pairs = new LinkedHashSet<>();
        matches.forEach(match -> pairs.add(List.of(match.one, match.other)));
        boolean hasImproved = true;
        for (int pass = 0; pass < MAX_PASSES && hasImproved; pass++) {
            hasImproved = false;
            for (List<Long> pair : pairs) {
                hasImproved |= improve(guess, pair.get(0), pair.get(1));
            }
        }
        return guess;
    }

    /** Gives two flows the clocks under which most of their payloads coincide with others. */
    private boolean improve(Guess guess, long one, long other) {
        int bestOfOne = guess.clockOf(one);
        int bestOfOther = guess.clockOf(other);
        Set<Match> concerned = new HashSet<>(flow(one).matches);
        concerned.addAll(flow(other).matches);
        long before = support(guess, concerned);
        long best = before;
        for (int clock : choices(guess.clocks, one)) {
            for (int otherClock : choices(guess.clocks, other)) {
                guess.clockByFlow.putAll(Map.of(one, clock, other, otherClock));
                long support = support(guess, concerned);
                if (support > best) {
                    best = support;
                    bestOfOne = clock;
                    bestOfOther = otherClock;
                }
            }
        }
        guess.clockByFlow.putAll(Map.of(one, bestOfOne, other, bestOfOther));
        return best > before;
    }

    private static long support(Guess guess, Collection<Match> some) {
        return some.stream().filter(guess::bearsOut).count();
    }

    /** Returns the flows whose clock the payloads leave open, in the order of their first packets. */
    public List<Long> openFlows(Guess guess) {
        return flows.keySet().stream()
                .filter(flow -> choices(guess.clocks, flow).size() > 1 && !isDecided(guess, flow))
                .toList();
    }

    /** Two flows that are there once and on the same clock could as well both be on another. */
    private boolean isDecided(Guess guess, long flow) {
        long count = flow(flow).matches.stream()
                .filter(guess::bearsOut)
                .map(match -> match.one == flow ? match.other : match.one)
                .filter(partner -> choices(guess.clocks, partner).size() == 1
                        || (guess.clocks.size() == 2 && guess.clockOf(partner) != guess.clockOf(flow)))
                .count();
        return count >= DECISIVE_MATCHES;
    }

    /** Returns the clocks that may have stamped a flow, or its first copy. */
    public List<Integer> choices(List<Long> clocks, long flow) {
        List<Integer> fitting = IntStream.range(0, clocks.size())
                .filter(clock ->
                        lagsOf(flow).stream().allMatch(lag -> ClockSets.indexOf(clocks, clocks.get(clock) + lag) >= 0))
                .boxed()
                .toList();
        return fitting.isEmpty() ? List.of(0) : fitting;
    }

    /** Returns the TCP connections with the time, on the first clock, at which their hosts seem to stop capturing. */
    public List<ClockAlignment.ConnectionEnd> connectionEnds(Guess guess) {
        long[] ends = new long[guess.clocks.size()];
        flows.keySet()
                .forEach(flow ->
                        hostsOf(guess, flow).forEach(clock -> ends[clock] = Math.max(ends[clock], endOf(guess, flow))));
        return flows.entrySet().stream()
                .filter(flow -> flow.getValue().first.isTcp())
                .map(flow -> new ClockAlignment.ConnectionEnd(
                        flow.getValue().first.route(),
                        repeated.containsKey(flow.getKey()) ? Long.MAX_VALUE : ends[guess.clockOf(flow.getKey())]))
                .toList();
    }

    /** Whether the traffic takes clearly less time under one guess than under the other. */
    public boolean isShorter(Guess one, Guess other) {
        return durationOf(one) + Lags.TOLERANCE_NANOS < durationOf(other);
    }

    private long durationOf(Guess guess) {
        LongSummaryStatistics times = flows.keySet().stream()
                .flatMapToLong(flow -> LongStream.of(startOf(guess, flow), endOf(guess, flow)))
                .summaryStatistics();
        return times.getMax() - times.getMin();
    }

    private IntStream hostsOf(Guess guess, long flow) {
        return IntStream.concat(
                IntStream.of(guess.clockOf(flow)), lagsOf(flow).stream().mapToInt(lag -> guess.clockOf(flow, lag)));
    }

    private long startOf(Guess guess, long flow) {
        return flow(flow).first.nanos() - guess.clocks.get(guess.clockOf(flow));
    }

    private long endOf(Guess guess, long flow) {
        long lag = lagsOf(flow).stream().max(Long::compare).orElse(0L);
        return flow(flow).lastNanos - lag - guess.clocks.get(guess.clockOf(flow));
    }

    private List<Long> lagsOf(long flow) {
        RepeatedFlow found = repeated.get(flow);
        return found == null ? List.of() : found.lags();
    }

    private Flow flow(long key) {
        return requireNonNull(flows.get(key));
    }
}
