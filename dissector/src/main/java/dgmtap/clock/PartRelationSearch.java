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

/** Finds the {@link PartRelation}s between the parts of a scan. */
final class PartRelationSearch {
    private static final int MIN_SHARED_SEGMENTS = 2;
    /** Equal datagrams are often sent again, so more of them must agree. */
    private static final int MIN_SHARED_DATAGRAMS = 8;

    private static final int MAX_SEQUENCE_DISTANCE = 1 << 26;
    private static final long MAX_UDP_SILENCE_NANOS = Duration.ofSeconds(60).toNanos();
    /** How many of the parts that end with the right sequence number are tried as the one before another. */
    private static final int MAX_CANDIDATES = 8;

    /** With how many earlier parts that have the same segment a part is compared. */
    private static final int MAX_COMPARED_PARTS = 15;

    private final TimeStampScan scan;
    private final List<PartRelation> relations = new ArrayList<>();
    private final Set<Pair> conflicts = new HashSet<>();

    /** The pairs that have any segment or datagram in common, even if too few for a relation. */
    private final Set<Pair> sharing = new HashSet<>();
    /** Those of them that have a TCP segment in common. */
    private final Set<Pair> sharingSegments = new HashSet<>();

    private record Pair(FilePart one, FilePart other) {
        static Pair of(FilePart one, FilePart other) {
            return one.index() < other.index() ? new Pair(one, other) : new Pair(other, one);
        }

        boolean overlaps() {
            return one.startNanos() < other.endNanos() && other.startNanos() < one.endNanos();
        }
    }

    private record Match(long lag, boolean isTcp) {}

    PartRelationSearch(TimeStampScan scan) {
        this.scan = scan;
        findSharedSegments();
        findContinuations();
        findCommonConnections();
        relations.removeIf(relation -> conflicts.contains(Pair.of(relation.from(), relation.to())));
        relations.sort(Comparator.comparing(PartRelation::kind)
                .thenComparingInt(relation -> -relation.count())
                .thenComparingInt(relation -> relation.from().index())
                .thenComparingInt(relation -> relation.to().index()));
    }

    /** Returns the relations, the strongest first. */
    List<PartRelation> relations() {
        return relations;
    }

    /** Returns the parts that have other bytes than some other part at the same place of the same connection. */
    Set<FilePart> conflictingParts() {
        return conflicts.stream()
                .flatMap(pair -> Stream.of(pair.one, pair.other))
                .collect(Collectors.toSet());
    }

    private void findSharedSegments() {
        Map<Pair, List<Match>> matches = new HashMap<>();
        for (List<HashSample.Sighting> all : scan.segments().all()) {
            Map<FilePart, HashSample.Sighting> firsts = new LinkedHashMap<>();
            all.forEach(each -> firsts.putIfAbsent(each.part(), each));
            List<HashSample.Sighting> seen = List.copyOf(firsts.values());
            boolean isTcp = all.get(0).isTcp();
            boolean isFrequent = all.size() > HashSample.MAX_SIGHTINGS_IN_PART;
            // Only a segment that each part has once is no heartbeat or keep-alive probe, however many parts have it.
            boolean isAmbiguous = seen.size() < all.size() ? !isTcp || isFrequent : !isTcp && isFrequent;
            for (int later = 1; later < seen.size() && !isAmbiguous; later++) {
                for (HashSample.Sighting earlier : seen.subList(Math.max(0, later - MAX_COMPARED_PARTS), later)) {
                    compare(earlier, seen.get(later), matches);
                }
            }
        }
        sharing.addAll(matches.keySet());
        matches.forEach((pair, all) -> {
            if (all.stream().anyMatch(Match::isTcp)) {
                sharingSegments.add(pair);
            }
            List<Match> cluster = Lags.largestCluster(all, Match::lag);
            long segmentCount = cluster.stream().filter(Match::isTcp).count();
            boolean sharesDatagrams = cluster.size() >= MIN_SHARED_DATAGRAMS && 2 * cluster.size() > all.size();
            // Equal datagrams in captures that follow each other may be one host's, which has sent them again.
            if (segmentCount >= MIN_SHARED_SEGMENTS || (sharesDatagrams && pair.overlaps())) {
                long ahead = Lags.offsetOf(cluster, Match::lag);
                relations.add(new PartRelation(
                        PartRelation.Kind.SHARED_SEGMENTS, pair.one, pair.other, ahead, cluster.size()));
            }
        });
    }

    private void compare(HashSample.Sighting one, HashSample.Sighting other, Map<Pair, List<Match>> matches) {
        Pair pair = new Pair(one.part(), other.part());
        if (one.mayHaveSamePayloadAs(other)) {
            matches.computeIfAbsent(pair, any -> new ArrayList<>())
                    .add(new Match(other.nanos() - one.nanos(), one.isTcp()));
        } else if (one.isTcp()) {
            conflicts.add(pair);
        }
    }

    private void findContinuations() {
        Map<Long, List<FilePart>> byNextSegment = new HashMap<>();
        for (FilePart part : scan.parts()) {
            for (SenderHistory sender : part.senders()) {
                if (sender.first.isTcp()) {
                    long key = Hashes.mix(sender.first.direction(), sender.nextSequence());
                    byNextSegment.computeIfAbsent(key, any -> new ArrayList<>()).add(part);
                }
            }
        }
        for (FilePart part : scan.parts()) {
            Continuation inFile = scan.continuationBy(part);
            if (inFile != null) {
                addContinuation(scan.parts().get(part.index() - 1), part, inFile);
                continue;
            }
            // A connection that is idle throughout a piece makes each piece seem to continue all earlier ones.
            Optional<FilePart> before = part.opening().stream()
                    .map(sent -> Hashes.mix(sent.direction(), sent.sequence()))
                    .flatMap(key -> byNextSegment.getOrDefault(key, List.of()).stream())
                    .filter(other -> other != part)
                    .distinct()
                    .sorted(Comparator.comparingLong(other -> Math.abs(part.startNanos() - other.endNanos())))
                    .limit(MAX_CANDIDATES)
                    .filter(other -> continuation(other, part) != null)
                    .findFirst();
            before.ifPresent(other -> addContinuation(other, part, requireNonNull(continuation(other, part))));
        }
    }

    /** Between files a silence may be a missing piece, so only the senders' clocks can prove a step forward. */
    private static @Nullable Continuation continuation(FilePart before, FilePart after) {
        Continuation found = Continuation.of(before, after.startNanos(), after.opening());
        boolean isGuess = found != null && !found.isMeasured();
        boolean hasNewBytes = after.opening().stream()
                .anyMatch(sent -> sent.isTcp() && sent.length() > 0 && before.senderOf(sent) != null);
        return isGuess && !hasNewBytes ? null : found;
    }

    private void addContinuation(FilePart before, FilePart after, Continuation continuation) {
        PartRelation.Kind step =
                continuation.isMeasured() ? PartRelation.Kind.MEASURED_STEP : PartRelation.Kind.ESTIMATED_STEP;
        long ahead = continuation.stepNanos();
        relations.add(new PartRelation(ahead == 0 ? PartRelation.Kind.CONTINUED : step, before, after, ahead, 0));
    }

    private void findCommonConnections() {
        Map<Long, SenderHistory> previous = new HashMap<>();
        Set<Pair> related = new HashSet<>();
        List<SenderHistory> byStart = scan.senders().stream()
                .sorted(Comparator.comparingLong(sender -> sender.first.nanos()))
                .toList();
        for (SenderHistory sender : byStart) {
            SenderHistory before = previous.put(sender.first.direction(), sender);
            if (before != null
                    && before.part != sender.part
                    && isSameConnection(before, sender.first)
                    && related.add(Pair.of(before.part, sender.part))) {
                Pair pair = Pair.of(before.part, sender.part);
                // One part of a file fills a hole in another, as after ring pieces were joined in the order 1, 3, 2.
                boolean fillsHole = before.part.file() == sender.part.file()
                        && pair.overlaps()
                        && !(sender.first.isTcp() ? sharingSegments : sharing).contains(pair)
                        && !hasStepBetween(pair);
                relations.add(new PartRelation(
                        fillsHole ? PartRelation.Kind.CONTINUED : PartRelation.Kind.SAME_CONNECTION,
                        before.part,
                        sender.part,
                        0,
                        0));
            }
        }
    }

    private boolean hasStepBetween(Pair pair) {
        return scan.parts().subList(pair.one.index() + 1, pair.other.index() + 1).stream()
                .map(scan::continuationBy)
                .anyMatch(continuation -> continuation != null && continuation.stepNanos() != 0);
    }

    private static boolean isSameConnection(SenderHistory before, Transmission next) {
        return next.isTcp()
                ? !next.isSyn() && Math.abs((long) (next.sequence() - before.nextSequence())) <= MAX_SEQUENCE_DISTANCE
                : next.nanos() - before.lastNanos() <= MAX_UDP_SILENCE_NANOS;
    }
}
