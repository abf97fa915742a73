package dgmtap.clock;

import static java.util.Objects.requireNonNull;

import dgmtap.stream.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sorts runs into groups that belong together, and puts the runs of each group on the clock of its first. */
public final class Alignment {
    private final List<Run> runs;
    private final int[] groups;
    /** Runs have the same host if they continue each other without a break. */
    private final int[] hosts;

    private final long[] aheadNanos;
    private final List<Link> usedLinks = new ArrayList<>();
    private final Set<Run> conflictingRuns;
    private final Collection<Sender> senders;

    /** A TCP connection, and the corrected time after which no capture would show its packets. */
    public record LastSight(Route route, long nanos) {}

    public Alignment(Survey survey) {
        runs = survey.runs();
        senders = survey.senders();
        groups = IntStream.range(0, runs.size()).toArray();
        hosts = groups.clone();
        aheadNanos = new long[runs.size()];
        LinkSearch search = new LinkSearch(survey);
        conflictingRuns = search.conflictingRuns();
        search.links().forEach(this::apply);
    }

    private void apply(Link link) {
        int from = link.from().index();
        int to = link.to().index();
        long error = aheadNanos[from] + link.aheadNanos() - aheadNanos[to];
        boolean joins = groups[from] != groups[to];
        if (joins) {
            usedLinks.add(link);
            int moved = Math.max(groups[from], groups[to]);
            long change = moved == groups[to] ? error : -error;
            for (int run = 0; run < groups.length; run++) {
                aheadNanos[run] += groups[run] == moved ? change : 0;
            }
            unite(groups, from, to);
        }
        if (link.isSeamless() && (joins || Lags.areClose(error, 0))) {
            unite(hosts, from, to);
        }
    }

    private static void unite(int[] sets, int one, int other) {
        int kept = Math.min(sets[one], sets[other]);
        int dropped = Math.max(sets[one], sets[other]);
        Arrays.setAll(sets, run -> sets[run] == dropped ? kept : sets[run]);
    }

    /** Returns the groups, in the order of their first runs. */
    public List<List<Run>> groups() {
        return List.copyOf(runs.stream()
                .collect(Collectors.groupingBy(run -> groups[run.index()], TreeMap::new, Collectors.toList()))
                .values());
    }

    /** Returns what must be taken from the run's time stamps. */
    public long aheadNanos(Run run) {
        return aheadNanos[run.index()];
    }

    /** Returns a number that runs have in common if one host captured them without a break. */
    public int hostOf(Run run) {
        return hosts[run.index()];
    }

    /** Returns the links on which the groups and their offsets rest. */
    public List<Link> links() {
        return usedLinks;
    }

    /** Whether another run has the same connection with other bytes, so that the two must not be read together. */
    public boolean isInConflict(Run run) {
        return conflictingRuns.contains(run);
    }

    /** Returns the connections of these runs that go out of sight when the last host that saw them stops capturing. */
    public List<LastSight> lastSights(Set<Run> together) {
        Map<Integer, Long> hostEnds = new HashMap<>();
        together.forEach(run -> hostEnds.merge(hosts[run.index()], run.endNanos() - aheadNanos(run), Math::max));
        Map<Long, LastSight> sights = new LinkedHashMap<>();
        for (Sender sender : hostEnds.size() > 1 ? senders : List.<Sender>of()) {
            if (sender.first.isTcp() && together.contains(sender.run)) {
                LastSight sight =
                        new LastSight(sender.first.route(), requireNonNull(hostEnds.get(hosts[sender.run.index()])));
                sights.merge(sender.first.flow(), sight, (one, other) -> one.nanos >= other.nanos ? one : other);
            }
        }
        return List.copyOf(sights.values());
    }
}
