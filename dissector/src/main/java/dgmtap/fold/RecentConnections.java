package dgmtap.fold;

import dgmtap.finding.Finding;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Keeps the first bytes of the latest connections, and finds those that a new connection may be a copy of. */
final class RecentConnections {
    private static final int MAX_CONNECTIONS = 128;
    private static final int MAX_HISTORY_WEIGHT = 96 << 10;

    private final Map<WatchedConnection, History> histories = new LinkedHashMap<>();
    private final NatDetector nat;
    private final Consumer<Finding> findings;

    private static final class History {
        private final List<Chunk> chunks = new ArrayList<>(2);
        private long weight;
    }

    RecentConnections(NatDetector nat, Consumer<Finding> findings) {
        this.nat = nat;
        this.findings = findings;
    }

    /** Takes a connection's first chunk. Returns a comparison, which has had that chunk, for each possible original. */
    List<Comparison> start(WatchedConnection copy, Chunk first) {
        List<Comparison> comparisons = new ArrayList<>(0);
        for (Iterator<Map.Entry<WatchedConnection, History>> all =
                        histories.entrySet().iterator();
                all.hasNext(); ) {
            Map.Entry<WatchedConnection, History> entry = all.next();
            WatchedConnection original = entry.getKey();
            List<Chunk> history = entry.getValue().chunks;
            if (histories.size() >= MAX_CONNECTIONS || isTooLate(original, first)) {
                all.remove();
                continue;
            }
            boolean isNat = nat.areTwins(original.connection, copy.connection);
            if (isNat || (mayBeRelayed(original, copy) && !startsDifferently(history.get(0), first))) {
                Comparison comparison = new Comparison(original, copy, isNat, findings);
                history.forEach(comparison::addOfOriginal);
                comparison.addOfCopy(first);
                if (!comparison.hasDiverged()
                        && (isNat || comparison.hasMatchedAnything() || haveBothSidesBegunAtOnce(original, copy))) {
                    comparisons.add(comparison);
                }
            }
        }
        histories.put(copy, new History());
        add(copy, first);
        return comparisons;
    }

    /** Takes a later chunk. */
    void add(WatchedConnection connection, Chunk chunk) {
        History history = histories.isEmpty() ? null : histories.get(connection);
        if (history == null) {
            return;
        }
        history.weight += chunk.weight();
        if (history.weight > MAX_HISTORY_WEIGHT || isTooLate(connection, chunk)) {
            histories.remove(connection);
        } else {
            history.chunks.add(chunk.compact());
        }
    }

    private static boolean isTooLate(WatchedConnection original, Chunk chunk) {
        return chunk.moment().since(original.first().moment()).abs().compareTo(Comparison.MAX_LAG) > 0;
    }

    /** Rules out most pairs before a comparison is set up. */
    private static boolean startsDifferently(Chunk one, Chunk other) {
        return one.sender() == other.sender()
                && !one.bytes().startsWith(other.bytes())
                && !other.bytes().startsWith(one.bytes());
    }

    /** A client and a server that both speak first may each be seen first on their own side of a relay. */
    private static boolean haveBothSidesBegunAtOnce(WatchedConnection original, WatchedConnection copy) {
        return copy.connection.openingSeen()
                && original.first().sender() != copy.first().sender()
                && areSimultaneous(original, copy);
    }

    private static boolean areSimultaneous(WatchedConnection original, WatchedConnection copy) {
        return !copy.first().moment().isLaterThan(original.first().moment(), Comparison.MAX_DISORDER);
    }

    /** A relay's two connections have no end in common, and it accepts the client's before it opens its own. */
    private static boolean mayBeRelayed(WatchedConnection original, WatchedConnection copy) {
        Connection one = original.connection;
        Connection other = copy.connection;
        for (Side side : Side.values()) {
            if (one.endpoint(side).equals(other.initiator())
                    || one.endpoint(side).equals(other.acceptor())) {
                return false;
            }
        }
        boolean isClientsSide = original.first().sender() == Side.INITIATOR;
        return one.openingSeen() == other.openingSeen()
                && (!one.openingSeen()
                        || isClientsSide == (one.number() < other.number())
                        || areSimultaneous(original, copy));
    }
}
