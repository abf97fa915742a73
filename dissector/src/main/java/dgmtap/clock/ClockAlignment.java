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

/** Sorts parts into groups that belong together, and puts the parts of each group on the clock of its first. */
public final class ClockAlignment {
    private final List<FilePart> parts;
    private final int[] groups;
    /** Parts have the same host if they continue each other without a break. */
    private final int[] hosts;

    private final long[] aheadNanos;
    private final List<PartRelation> usedRelations = new ArrayList<>();
    private final Set<FilePart> conflictingParts;
    private final Collection<SenderHistory> senders;

    /** A TCP connection, and the corrected time after which no capture would show its packets. */
    public record ConnectionEnd(Route route, long nanos) {}

    public ClockAlignment(TimeStampScan scan) {
        parts = scan.parts();
        senders = scan.senders();
        groups = IntStream.range(0, parts.size()).toArray();
        hosts = groups.clone();
        aheadNanos = new long[parts.size()];
        PartRelationSearch search = new PartRelationSearch(scan);
        conflictingParts = search.conflictingParts();
        search.relations().forEach(this::apply);
    }

    private void apply(PartRelation relation) {
        int from = relation.from().index();
        int to = relation.to().index();
        long error = aheadNanos[from] + relation.aheadNanos() - aheadNanos[to];
        boolean joins = groups[from] != groups[to];
        if (joins) {
            usedRelations.add(relation);
            int moved = Math.max(groups[from], groups[to]);
            long change = moved == groups[to] ? error : -error;
            for (int part = 0; part < groups.length; part++) {
                aheadNanos[part] += groups[part] == moved ? change : 0;
            }
            unite(groups, from, to);
        }
        if (relation.isSeamless() && (joins || Lags.areClose(error, 0))) {
            unite(hosts, from, to);
        }
    }

    private static void unite(int[] sets, int one, int other) {
        int kept = Math.min(sets[one], sets[other]);
        int dropped = Math.max(sets[one], sets[other]);
        Arrays.setAll(sets, part -> sets[part] == dropped ? kept : sets[part]);
    }

    /** Returns the groups, in the order of their first parts. */
    public List<List<FilePart>> groups() {
        return List.copyOf(parts.stream()
                .collect(Collectors.groupingBy(part -> groups[part.index()], TreeMap::new, Collectors.toList()))
                .values());
    }

    /** Returns what must be taken from the part's time stamps. */
    public long aheadNanos(FilePart part) {
        return aheadNanos[part.index()];
    }

    /** Returns a number that parts have in common if one host captured them without a break. */
    public int hostOf(FilePart part) {
        return hosts[part.index()];
    }

    /** Returns the relations on which the groups and their offsets rest. */
    public List<PartRelation> relations() {
        return usedRelations;
    }

    /** Whether another part has the same connection with other bytes, so that the two must not be read together. */
    public boolean isInConflict(FilePart part) {
        return conflictingParts.contains(part);
    }

    /** Returns the connections of these parts that go out of sight when the last host that saw them stops capturing. */
    public List<ConnectionEnd> connectionEnds(Set<FilePart> together) {
        Map<Integer, Long> hostEnds = new HashMap<>();
        together.forEach(part -> hostEnds.merge(hosts[part.index()], part.endNanos() - aheadNanos(part), Math::max));
        Map<Long, ConnectionEnd> sights = new LinkedHashMap<>();
        for (SenderHistory sender : hostEnds.size() > 1 ? senders : List.<SenderHistory>of()) {
            if (sender.first.isTcp() && together.contains(sender.part)) {
                ConnectionEnd sight = new ConnectionEnd(
                        sender.first.route(), requireNonNull(hostEnds.get(hosts[sender.part.index()])));
                sights.merge(sender.first.flow(), sight, (one, other) -> one.nanos >= other.nanos ? one : other);
            }
        }
        return List.copyOf(sights.values());
    }
}
