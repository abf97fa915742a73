package dgmtap.merge;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.RepeatedFlow;
import dgmtap.clock.Run;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which runs are read together, and with which clocks. Where the packets' headers leave that open, it analyses
 * the traffic silently in each possible way, and takes the one with the best {@link Score}.
 */
final class Planner {
    /** Groups that are further apart in time than this, and share no connection, are unrelated. */
    private static final long MAX_DISTANCE_NANOS = Duration.ofSeconds(60).toNanos();

    private static final long MAX_TRIED_PACKETS = 1_000_000;
    private static final int MAX_TRIALS_PER_RUN = 64;

    private final Timeline timeline;
    private final Analysis model;
    private long packetsLeft = MAX_TRIED_PACKETS;

    /** Trials use the protocols of {@code model}, which itself is left alone. */
    Planner(Timeline timeline, Analysis model) {
        this.timeline = timeline;
        this.model = model;
    }

    /** Returns the sessions, in the order in which they are to be read. */
    List<Session> sessions() {
        List<List<Run>> groups = new ArrayList<>(timeline.alignment().groups());
        groups.sort(Comparator.comparingLong(this::startOf));
        List<List<Session>> parts = new ArrayList<>();
        List<Session> near = new ArrayList<>();
        long end = 0;
        for (List<Run> group : groups) {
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

    private long startOf(List<Run> runs) {
        return runs.stream().mapToLong(timeline::startOf).min().orElseThrow();
    }

    /**
     * Captures of one time that share no connection may still be of one game, as those of two interfaces are. They may
     * also be of two games in which the same names and addresses mean different things.
     */
    private List<Session> joinedIfBetter(List<Session> apart) {
        List<Run> runs = apart.stream().flatMap(each -> each.runs().stream()).toList();
        Map<Run, MixedClocks.Guess> guesses = new HashMap<>();
        apart.forEach(each -> guesses.putAll(each.guesses()));
        String doubt = apart.stream()
                .flatMap(each -> Stream.ofNullable(each.doubt()))
                .findFirst()
                .orElse(null);
        Session joined = new Session(runs, guesses, doubt);
        if (apart.size() == 1
                || runs.stream().anyMatch(timeline.alignment()::isInConflict)
                || 2 * joined.packetCount() > packetsLeft) {
            return apart;
        }
        Score together = trial(List.of(joined));
        Score separate = trial(apart);
        boolean isNoWorse = together.verified() >= separate.verified() && together.faults() <= separate.faults();
        if (isNoWorse) {
            return List.of(joined);
        } else if (together.verified() <= separate.verified()) {
            return apart;
        }
        // They are of one game, but no segment tells how their clocks relate.
        return List.of(joined.doubting("the captures share no segment by which to compare their clocks"));
    }

    private Session withClocks(List<Run> runs) {
        Session session = new Session(runs, Map.of(), null);
        for (Run run : runs) {
            MixedClocks mixed = timeline.mixed().get(run);
            session = mixed == null ? session : new ClockSearch(session, run, mixed).best();
        }
        return session;
    }

    private Score trial(List<Session> sessions) {
        PacketFeed feed = new PacketFeed(model.silentCopy());
        for (Session session : sessions) {
            packetsLeft -= session.packetCount();
            new Playback(timeline, session, feed, false).play(0);
            feed.startAfresh();
        }
        return Score.of(feed.finish());
    }

    /** Tries other clocks for the flows of one run, and keeps each change that improves the score. */
    private final class ClockSearch {
        private final Session session;
        private final Run run;
        private final MixedClocks mixed;
        private final Map<MixedClocks.Guess, Score> scores = new HashMap<>();
        private boolean isComplete = true;

        ClockSearch(Session session, Run run, MixedClocks mixed) {
            this.session = session;
            this.run = run;
            this.mixed = mixed;
        }

        Session best() {
            String merged = "captures of hosts with different clocks were merged into one file, ";
            List<MixedClocks.Guess> guesses = mixed.guesses();
            if (guesses.isEmpty()) {
                return session.doubting(merged + "and there are too many clocks to tell apart");
            }
            MixedClocks.Guess best = improved(guesses.get(0));
            for (MixedClocks.Guess other : guesses.subList(1, guesses.size())) {
                best = better(best, other);
            }
            Session chosen = session.with(run, improved(best));
            boolean isIrregular = mixed.repeatedFlows().values().stream().anyMatch(RepeatedFlow::isIrregular);
            return isComplete && !isIrregular
                    ? chosen
                    : chosen.doubting(merged + "and the clock of some packets is not known");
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
            Score known = score(current);
            Score tried = known == null ? null : score(other);
            return known != null && tried != null && tried.isBetterThan(known) ? other : current;
        }

        /** Returns null if no trial is left. */
        private @Nullable Score score(MixedClocks.Guess guess) {
            if (!scores.containsKey(guess)
                    && (scores.size() == MAX_TRIALS_PER_RUN || session.packetCount() > packetsLeft)) {
                isComplete = false;
                return null;
            }
            return scores.computeIfAbsent(guess, any -> trial(List.of(session.with(run, guess))));
        }
    }
}
