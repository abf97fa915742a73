package dgmtap.fairness;

import dgmtap.fairness.RoutedPacket.Direction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A network that delivers nothing on one connection for a while, and then catches up.
 *
 * <p>No effect overtakes its cause. A script does not say which packet causes which, so everything that a host sends is
 * taken to depend on everything that it received before. Those packets wait too, and all others keep their time.
 *
 * @param first the first packet that is held up
 * @param isBothWays whether the opposite direction stalls too
 * @param isSeenLate whether the capture point lies behind the stall; otherwise it sees the packets on time, and only
 *     the reactions to them are late
 */
record Stall(RoutedPacket first, Duration length, boolean isBothWays, boolean isSeenLate) {
    /** Returns the packets with the times and in the order that the capture then has. */
    List<RoutedPacket> applyTo(List<RoutedPacket> packets) {
        long end = first.nanos() + length.toNanos();
        Map<Direction, Long> lastSeen = new HashMap<>();
        Map<Direction, Long> lastArrival = new HashMap<>();
        Map<String, Long> lastArrivalAtHost = new HashMap<>();
        List<RoutedPacket> delayed = new ArrayList<>();
        for (RoutedPacket packet : packets) {
            Direction direction = packet.direction();
            long sent = Math.max(packet.nanos(), lastSeen.getOrDefault(direction, 0L));
            // A segment acknowledges all that came the other way before it.
            sent = Math.max(sent, lastArrival.getOrDefault(direction.reversed(), 0L));
            if (!packet.isBareAck()) {
                sent = Math.max(
                        sent, lastArrivalAtHost.getOrDefault(direction.source().host(), 0L));
            }
            long arrival = holdsUp(packet) ? Math.max(sent, end) : sent;
            if (!packet.isBareAck()) {
                lastArrival.merge(direction, arrival, Math::max);
                lastArrivalAtHost.merge(direction.destination().host(), arrival, Math::max);
            }
            long seen = isSeenLate ? arrival : sent;
            lastSeen.put(direction, seen);
            delayed.add(packet.seenAt(seen));
        }
        delayed.sort(Comparator.comparingLong(RoutedPacket::nanos));
        return delayed;
    }

    private boolean holdsUp(RoutedPacket packet) {
        return packet.number() >= first.number()
                && (isBothWays
                        ? packet.direction().sharesConnectionWith(first.direction())
                        : packet.direction().equals(first.direction()));
    }

    @Override
    public String toString() {
        return "%s%s stalls for %d ms from packet %d, %s the capture point"
                .formatted(
                        first.direction(),
                        isBothWays ? " and back" : "",
                        length.toMillis(),
                        first.number(),
                        isSeenLate ? "before" : "behind");
    }
}
