package dgmtap.fold;

import dgmtap.bounded.LruMap;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Learns a NAT's translations from TCP segments that come again at once with other addresses. */
final class NatDetector {
    /** How long a packet may take to pass through the capturing host. */
    static final Duration MAX_DELAY = Duration.ofMillis(100);

    private static final int SLOT_BITS = 10;
    private static final int MAX_TRANSLATIONS = 8192;
    private static final int HASHED_BYTES = 32;

    /** The latest segment for each hash of the sequence number. */
    private final @Nullable Sighting[] sightings = new Sighting[1 << SLOT_BITS];
    /** For the route of a repeated segment, the route on which it came first. */
    private final LruMap<Route, Route> firstRoutes = new LruMap<>(LruMap.Order.ACCESS, MAX_TRANSLATIONS);
    /** The same for addresses alone, in both directions. The side that had payload first stays the first. */
    private final LruMap<Route, Route> firstHosts = new LruMap<>(LruMap.Order.ACCESS, MAX_TRANSLATIONS);

    private record Sighting(Route route, long path, Moment moment, int sequence, int acknowledgement, int payloadHash) {
        boolean isRepeatedBy(Sighting later) {
            return sequence == later.sequence
                    && acknowledgement == later.acknowledgement
                    && payloadHash == later.payloadHash
                    && later.moment.since(moment).abs().compareTo(MAX_DELAY) <= 0;
        }
    }

    void accept(TcpSegment segment) {
        boolean hasPayload = !segment.payload().isEmpty() || segment.missingByteCount() > 0;
        if (!hasPayload && !segment.has(TcpSegment.SYN)) {
            return;
        }
        Sighting sighting = new Sighting(
                new Route(segment.source(), segment.destination()),
                segment.path(),
                segment.moment(),
                segment.sequence(),
                segment.acknowledgement(),
                segment.payload().first(HASHED_BYTES).hashCode());
        int slot = (segment.sequence() * 0x9E3779B9) >>> (Integer.SIZE - SLOT_BITS);
        Sighting first = sightings[slot];
        if (first == null || !first.isRepeatedBy(sighting)) {
            sightings[slot] = sighting;
        } else if (first.path != sighting.path && first.route.equals(sighting.route)) {
            // A host between two tunnels shows each connection in both, with the same addresses.
            firstRoutes.put(sighting.route, first.route);
        } else if (!hostsOf(first.route).equals(hostsOf(sighting.route))) {
            firstRoutes.put(sighting.route, first.route);
            if (hasPayload && !translates(sighting.route, first.route)) {
                firstHosts.put(hostsOf(sighting.route), hostsOf(first.route));
                firstHosts.put(
                        hostsOf(sighting.route).reversed(), hostsOf(first.route).reversed());
            }
        }
    }

    /** Whether the two connections have carried the same segment. */
    boolean areTwins(Connection one, Connection other) {
        if (firstRoutes.isEmpty()) {
            return false;
        }
        Route a = new Route(one.initiator(), one.acceptor());
        Route b = new Route(other.initiator(), other.acceptor());
        return repeats(a, b) || repeats(b, a) || repeats(a.reversed(), b) || repeats(b.reversed(), a);
    }

    private boolean repeats(Route later, Route first) {
        Route known = firstRoutes.get(later);
        return first.equals(known) || first.reversed().equals(known);
    }

    /** Whether TCP between the hosts of {@code copy} has been a copy of TCP between the hosts of {@code original}. */
    boolean translates(Route original, Route copy) {
        return !firstHosts.isEmpty() && hostsOf(original).equals(firstHosts.get(hostsOf(copy)));
    }

    static Route hostsOf(Route route) {
        return new Route(route.source().withPort(0), route.destination().withPort(0));
    }
}
