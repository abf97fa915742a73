package dgmtap.clock;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Link}s between the runs of a survey. */
final class LinkSearch {
    private static final int MIN_SHARED_SEGMENTS = 2;
    /** Equal datagrams are often sent again, so more of them must agree. */
    private static final int MIN_SHARED_DATAGRAMS = 8;

    private static final int MAX_SEQUENCE_DISTANCE = 1 << 26;
    private static final long MAX_UDP_SILENCE_NANOS = Duration.ofSeconds(60).toNanos();
    /** How many of the runs that end with the right sequence number are tried as the one before another. */
    private static final int MAX_CANDIDATES = 8;

    private final Survey survey;
    private final List<Link> links = new ArrayList<>();
    private final Set<Pair> conflicts = new HashSet<>();

    /** The pairs that have any segment in common, even if too few for a link. */
    private final Set<Pair> sharing = new HashSet<>();

    private record Pair(Run one, Run other) {
        static Pair of(Run one, Run other) {
            return one.index() < other.index() ? new Pair(one, other) : new Pair(other, one);
        }

        boolean overlaps() {
            return one.startNanos() < other.endNanos() && other.startNanos() < one.endNanos();
        }
    }

    private record Match(long lag, boolean isTcp) {}

    LinkSearch(Survey survey) {
        this.survey = survey;
        findSharedSegments();
        findContinuations();
        findCommonConnections();
        links.removeIf(link -> conflicts.contains(Pair.of(link.from(), link.to())));
        links.sort(Comparator.comparing(Link::kind)
                .thenComparingInt(link -> -link.count())
                .thenComparingInt(link -> link.from().index())
                .thenComparingInt(link -> link.to().index()));
    }

    /** Returns the links, the strongest first. */
    List<Link> links() {
        return links;
    }

    /** Returns the runs that have other bytes than some other run at the same place of the same connection. */
    Set<Run> conflictingRuns() {
        return conflicts.stream()
                .flatMap(pair -> Stream.of(pair.one, pair.other))
                .collect(Collectors.toSet());
    }

    private void findSharedSegments() {
        Map<Pair, List<Match>> matches = new HashMap<>();
        for (List<Samples.Sighting> all : survey.segments().all()) {
            Map<Run, Samples.Sighting> firsts = new LinkedHashMap<>();
            all.forEach(each -> firsts.putIfAbsent(each.run(), each));
            List<Samples.Sighting> seen = List.copyOf(firsts.values());
            boolean isAmbiguous = !all.get(0).isTcp() && seen.size() < all.size();
            for (int later = 1; later < seen.size() && !isAmbiguous; later++) {
                for (Samples.Sighting earlier : seen.subList(0, later)) {
                    compare(earlier, seen.get(later), matches);
                }
            }
        }
        sharing.addAll(matches.keySet());
        matches.forEach((pair, all) -> {
            List<Match> cluster = Lags.largestCluster(all, Match::lag);
            long segmentCount = cluster.stream().filter(Match::isTcp).count();
            boolean sharesDatagrams = cluster.size() >= MIN_SHARED_DATAGRAMS && 2 * cluster.size() > all.size();
            // Equal datagrams in captures that follow each other may be one host's, which has sent them again.
            if (segmentCount >= MIN_SHARED_SEGMENTS || (sharesDatagrams && pair.overlaps())) {
                long ahead = Lags.offsetOf(cluster, Match::lag);
                links.add(new Link(Link.Kind.SHARED_SEGMENTS, pair.one, pair.other, ahead, cluster.size()));
            }
        });
    }

    private void compare(Samples.Sighting one, Samples.Sighting other, Map<Pair, List<Match>> matches) {
        Pair pair = new Pair(one.run(), other.run());
        if (one.mayHaveSamePayloadAs(other)) {
            matches.computeIfAbsent(pair, any -> new ArrayList<>())
                    .add(new Match(other.nanos() - one.nanos(), one.isTcp()));
        } else if (one.isTcp()) {
            conflicts.add(pair);
        }
    }

    private void findContinuations() {
        Map<Long, List<Run>> byNextSegment = new HashMap<>();
        for (Run run : survey.runs()) {
            for (Sender sender : run.senders()) {
                if (sender.first.isTcp()) {
                    long key = Hashes.mix(sender.first.direction(), sender.nextSequence());
                    byNextSegment.computeIfAbsent(key, any -> new ArrayList<>()).add(run);
                }
            }
        }
        for (Run run : survey.runs()) {
            Continuation inFile = survey.continuationBy(run);
            if (inFile != null) {
                addContinuation(survey.runs().get(run.index() - 1), run, inFile);
                continue;
            }
            // A connection that is idle throughout a piece makes each piece seem to continue all earlier ones.
            Optional<Run> before = run.opening().stream()
                    .map(sent -> Hashes.mix(sent.direction(), sent.sequence()))
                    .flatMap(key -> byNextSegment.getOrDefault(key, List.of()).stream())
                    .filter(other -> other != run)
                    .distinct()
                    .sorted(Comparator.comparingLong(other -> Math.abs(run.startNanos() - other.endNanos())))
                    .limit(MAX_CANDIDATES)
                    .filter(other -> continuation(other, run) != null)
                    .findFirst();
            before.ifPresent(other -> addContinuation(other, run, requireNonNull(continuation(other, run))));
        }
    }

    /** Between files a silence may be a missing piece, so only the senders' clocks can prove a step forward. */
    private static @Nullable Continuation continuation(Run before, Run after) {
        Continuation found = Continuation.of(before, after.startNanos(), after.opening());
        boolean isGuess = found != null && !found.isMeasured();
        boolean hasNewBytes = after.opening().stream()
                .anyMatch(sent -> sent.isTcp() && sent.length() > 0 && before.senderOf(sent) != null);
        return isGuess && !hasNewBytes ? null : found;
    }

    private void addContinuation(Run before, Run after, Continuation continuation) {
        Link.Kind step = continuation.isMeasured() ? Link.Kind.MEASURED_STEP : Link.Kind.ESTIMATED_STEP;
        long ahead = continuation.stepNanos();
        links.add(new Link(ahead == 0 ? Link.Kind.CONTINUED : step, before, after, ahead, 0));
    }

    private void findCommonConnections() {
        Map<Long, Sender> previous = new HashMap<>();
        Set<Pair> linked = new HashSet<>();
        List<Sender> byStart = survey.senders().stream()
                .sorted(Comparator.comparingLong(sender -> sender.first.nanos()))
                .toList();
        for (Sender sender : byStart) {
            Sender before = previous.put(sender.first.direction(), sender);
            if (before != null
                    && before.run != sender.run
                    && isSameConnection(before, sender.first)
                    && linked.add(Pair.of(before.run, sender.run))) {
                Pair pair = Pair.of(before.run, sender.run);
                // One part of a file fills a hole in another, as after ring pieces were joined in the order 1, 3, 2.
                boolean fillsHole = before.run.file() == sender.run.file() && pair.overlaps() && !sharing.contains(pair);
                links.add(new Link(fillsHole ? Link.Kind.CONTINUED : Link.Kind.SAME_CONNECTION, before.run, sender.run, 0, 0));
            }
        }
    }

    private static boolean isSameConnection(Sender before, Transmission next) {
        return next.isTcp()
                ? !next.isSyn() && Math.abs((long) (next.sequence() - before.nextSequence())) <= MAX_SEQUENCE_DISTANCE
                : next.nanos() - before.lastNanos() <= MAX_UDP_SILENCE_NANOS;
    }
}
