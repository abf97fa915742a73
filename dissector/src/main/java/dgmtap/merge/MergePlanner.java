package dgmtap.merge;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.clock.FilePart;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.RepeatedFlow;
import dgmtap.clock.Silence;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which parts are read together, and with which clocks. Where the packets' headers leave that open, it analyses
 * the traffic silently in each possible way, and takes the one with the best {@link ConsistencyScore}.
 */
final class MergePlanner {
    /** Groups that are further apart in time than this, and share no connection, are unrelated. */
    private static final long MAX_DISTANCE_NANOS = Duration.ofSeconds(60).toNanos();

    private static final long MAX_TRIED_PACKETS = 1_000_000;
    private static final int MAX_TRIALS_PER_PART = 64;

    private final Timeline timeline;
    private final Analysis model;
    private long packetsLeft = MAX_TRIED_PACKETS;

    /** Trials use the protocols of {@code model}, which itself is left alone. */
    MergePlanner(Timeline timeline, Analysis model) {
        this.timeline = timeline;
        this.model = model;
    }

    /** Returns the groups, in the order in which they are to be read. */
    List<MergeGroup> mergeGroups() {
        List<List<FilePart>> groups = new ArrayList<>(timeline.alignment().groups());
        groups.sort(Comparator.comparingLong(this::startOf));
        List<List<MergeGroup>> parts = new ArrayList<>();
        List<MergeGroup> near = new ArrayList<>();
        long end = 0;
        for (List<FilePart> group : groups) {
            if (!near.isEmpty() && startOf(group) - end > MAX_DISTANCE_NANOS) {
                parts.add(joinedIfBetter(near));
                near = new ArrayList<>();
            }
            end = Math.max(end, group.stream().mapToLong(timeline::endOf).max().orElseThrow());
            near.add(withClocks(group));
        }
        if (!near.isEmpty()) {
            parts.add(joinedIfBetter(near));
        }
        return parts.stream().flatMap(List::stream).toList();
    }

    /**
     * Returns a note if findings rest on silences that may be steps of the clock. A group that
     * is too large to try is doubted only for a long silence.
     */
    Optional<Finding> silenceDoubt(MergeGroup group) {
        List<Silence> silences = timeline.suspectSilences(group.parts());
        if (silences.isEmpty()) {
            return Optional.empty();
        }
        Silence longest = Collections.max(silences, Comparator.comparingLong(Silence::nanos));
        Moment start = timeline.firstOf(Collections.min(group.parts(), Comparator.comparingLong(timeline::startOf)));
        if (2 * group.packetCount() > packetsLeft) {
            return longest.isLong() ? Optional.of(MergeFindings.untrusted(start, longest, Set.of())) : Optional.empty();
        }
        Map<String, Long> faults = faultCounts(analyse(List.of(group), List.of()));
        Map<String, Long> remaining = faults.isEmpty() ? Map.of() : faultCounts(analyse(List.of(group), silences));
        faults.entrySet().removeIf(each -> remaining.getOrDefault(each.getKey(), 0L) >= each.getValue());
        return faults.isEmpty()
                ? Optional.empty()
                : Optional.of(MergeFindings.untrusted(start, longest, faults.keySet()));
    }

    private static Map<String, Long> faultCounts(Summary summary) {
        Map<String, Long> byCode = new TreeMap<>();
        summary.findings().stream()
                .filter(each -> each.first().severity() != Severity.NOTE)
                .forEach(each -> byCode.merge(each.first().code(), each.count(), Long::sum));
        return byCode;
    }

    private long startOf(List<FilePart> parts) {
        return parts.stream().mapToLong(timeline::startOf).min().orElseThrow();
    }

    /**
     * Captures of one time that share no connection may still be of one game, as those of two interfaces are. They may
     * also be of two games in which the same names and addresses mean different things.
     */
    private List<MergeGroup> joinedIfBetter(List<MergeGroup> apart) {
        List<FilePart> parts =
                apart.stream().flatMap(each -> each.parts().stream()).toList();
        Map<FilePart, MixedClocks.Guess> guesses = new HashMap<>();
        apart.forEach(each -> guesses.putAll(each.guesses()));
        String doubt = apart.stream()
                .flatMap(each -> Stream.ofNullable(each.doubt()))
                .findFirst()
                .orElse(null);
        MergeGroup joined = new MergeGroup(parts, guesses, doubt);
        if (apart.size() == 1
                || parts.stream().anyMatch(timeline.alignment()::isInConflict)
                || 2 * joined.packetCount() > packetsLeft) {
            return apart;
        }
        ConsistencyScore together = trial(List.of(joined));
        ConsistencyScore separate = trial(apart);
        boolean isNoWorse = together.verified() >= separate.verified() && together.faults() <= separate.faults();
        if (isNoWorse) {
            return List.of(joined);
        } else if (together.verified() <= separate.verified()) {
            return apart;
        }
        // They are of one game, but no segment tells how their clocks relate.
        return List.of(joined.doubting("the captures share no segment by which to compare their clocks"));
    }

    private MergeGroup withClocks(List<FilePart> parts) {
        MergeGroup mergeGroup = new MergeGroup(parts, Map.of(), null);
        for (FilePart part : parts) {
            MixedClocks mixed = timeline.mixed().get(part);
            mergeGroup = mixed == null ? mergeGroup : new ClockSearch(mergeGroup, part, mixed).best();
        }
        return mergeGroup;
    }

    private ConsistencyScore trial(List<MergeGroup> mergeGroups) {
        return ConsistencyScore.of(analyse(mergeGroups, List.of()));
    }

    private Summary analyse(List<MergeGroup> mergeGroups, List<Silence> skipped) {
        PacketFeed feed = new PacketFeed(model.silentCopy());
        for (MergeGroup mergeGroup : mergeGroups) {
            packetsLeft -= mergeGroup.packetCount();
            new MergedPacketFeeder(timeline, mergeGroup, feed, false)
                    .skipping(skipped)
                    .play(0);
            feed.startAfresh();
        }
        return feed.finish();
    }

    /** Tries other clocks for the flows of one part, and keeps each change that improves the score. */
    private final class ClockSearch {
        private final MergeGroup mergeGroup;
        private final FilePart part;
        private final MixedClocks mixed;
        private final Map<MixedClocks.Guess, ConsistencyScore> scores = new HashMap<>();
        private boolean isComplete = true;

        ClockSearch(MergeGroup mergeGroup, FilePart part, MixedClocks mixed) {
            this.mergeGroup = mergeGroup;
            this.part = part;
            this.mixed = mixed;
        }

        MergeGroup best() {
            String merged = "captures of hosts with different clocks were merged into one file, ";
            List<MixedClocks.Guess> guesses = mixed.guesses();
            if (guesses.isEmpty()) {
                return mergeGroup.doubting(merged + "and there are too many clocks to tell apart");
            }
            MixedClocks.Guess best = improved(guesses.get(0));
            for (MixedClocks.Guess other : guesses.subList(1, guesses.size())) {
                best = better(best, other);
            }
            best = improved(best);
            MixedClocks.Guess rival = rivalOf(best, guesses.get(0));
            MergeGroup chosen = mergeGroup.with(part, rival == null ? best : rival);
            boolean isIrregular = mixed.repeatedFlows().values().stream().anyMatch(RepeatedFlow::isIrregular);
            return isComplete && !isIrregular && rival == null
                    ? chosen
                    : chosen.doubting(merged + "and the clock of some packets is not known");
        }

        /**
         * A guess may win only because it moves a flow away from the others, which hides a true finding. Returns the
         * likeliest guess if that may have happened to it, and else null.
         */
        private MixedClocks.@Nullable Guess rivalOf(MixedClocks.Guess best, MixedClocks.Guess likeliest) {
            ConsistencyScore ofBest = scores.get(best);
            ConsistencyScore ofLikeliest = scores.get(likeliest);
            boolean mayHideFinding = ofBest != null
                    && ofLikeliest != null
                    && ofLikeliest.differsOnlyByMoreFaultsThan(ofBest)
                    && mixed.isShorter(likeliest, best);
            return mayHideFinding ? likeliest : null;
        }

        private MixedClocks.Guess improved(MixedClocks.Guess guess) {
            List<Long> open = mixed.openFlows(guess);
            MixedClocks.Guess best = guess;
            for (int clock = 0; clock < guess.clocks().size(); clock++) {
                best = better(best, moved(guess, open, clock));
            }
            MixedClocks.Guess before;
            do {
                before = best;
                for (int at = 0; at < open.size() && isComplete; at++) {
                    for (int clock = 0; clock < guess.clocks().size(); clock++) {
                        best = better(best, moved(best, List.of(open.get(at)), clock));
                    }
                }
            } while (!best.equals(before));
            return best;
        }

        private MixedClocks.Guess moved(MixedClocks.Guess guess, List<Long> flows, int clock) {
            return guess.with(
                    flows.stream()
                            .filter(flow -> mixed.choices(guess.clocks(), flow).contains(clock))
                            .toList(),
                    clock);
        }

        private MixedClocks.Guess better(MixedClocks.Guess current, MixedClocks.Guess other) {
            if (other.equals(current)) {
                return current;
            }
            ConsistencyScore known = score(current);
            ConsistencyScore tried = known == null ? null : score(other);
            return known != null && tried != null && tried.isBetterThan(known) ? other : current;
        }

        /** Returns null if no trial is left. */
        private @Nullable ConsistencyScore score(MixedClocks.Guess guess) {
            if (!scores.containsKey(guess)
                    && (scores.size() == MAX_TRIALS_PER_PART || mergeGroup.packetCount() > packetsLeft)) {
                isComplete = false;
                return null;
            }
            return scores.computeIfAbsent(guess, any -> trial(List.of(mergeGroup.with(part, guess))));
        }
    }
}
