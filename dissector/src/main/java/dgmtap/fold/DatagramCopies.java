package dgmtap.fold;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.finding.Finding;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the UDP datagrams that a capture holds on both sides of a NAT. Equal payload is not enough, since a server
 * sends the same to all its clients. The two must also have the same IPv4 identification, or else the same ports, with
 * addresses that TCP has shown to be translations of each other.
 */
final class DatagramCopies {
    private static final int MAX_RECENT_DATAGRAMS = 64;
    private static final int MAX_SIGHTINGS = 8;
    private static final int MAX_ROUTES = 8192;
    /** A hash of so many first bytes spares most comparisons of whole payloads. */
    private static final int HASHED_BYTES = 16;

    private final NatDetector nat;
    private final Consumer<Finding> findings;
    private final Deque<Sighting> recent = new ArrayDeque<>();
    /** For each route that carries copies, the route under which its datagrams are analysed. */
    private final LruMap<Route, Route> keptRoutes = new LruMap<>(LruMap.Order.ACCESS, MAX_ROUTES);

    /** A datagram that was passed on, with the routes on which it has been seen. */
    private record Sighting(
            Route kept, int hash, Bytes payload, int identification, Moment moment, List<Route> routes) {}

    DatagramCopies(NatDetector nat, Consumer<Finding> findings) {
        this.nat = nat;
        this.findings = findings;
    }

    /** Returns the route under which to analyse a datagram, or null if it is a copy. */
    @Nullable
    Route fold(Route route, Bytes payload, int identification, Moment moment) {
        while (!recent.isEmpty()
                && (recent.size() >= MAX_RECENT_DATAGRAMS
                        || moment.since(recent.getFirst().moment).abs().compareTo(NatDetector.MAX_DELAY) > 0)) {
            recent.removeFirst();
        }
        Route known = keptRoutes.isEmpty() ? null : keptRoutes.get(route);
        Route kept = known == null ? route : known;
        int hash = payload.first(HASHED_BYTES).hashCode();
        for (Sighting earlier : recent) {
            if (earlier.hash == hash
                    && earlier.payload.equals(payload)
                    && isCopy(earlier, route, kept, identification, moment)) {
                earlier.routes.add(route);
                return null;
            }
        }
        recent.add(
                new Sighting(kept, hash, payload.compact(), identification, moment, new ArrayList<>(List.of(route))));
        return kept;
    }

    private boolean isCopy(Sighting earlier, Route route, Route kept, int identification, Moment moment) {
        // Senders that do not count their packets write 0 or 1.
        boolean isSamePacket = identification > 1 && identification == earlier.identification;
        if (earlier.routes.contains(route)) {
            // A bridge shows a packet once more without translating it. Anywhere else, it was really sent twice.
            return isSamePacket && keptRoutes.containsKey(route) && earlier.routes.size() < MAX_SIGHTINGS;
        } else if (earlier.kept.equals(kept)) {
            return true;
        } else if (keptRoutes.containsKey(route) || !keepsPorts(earlier.kept, route)) {
            return false;
        }
        // A translated address can be that of another client too, which then has another port.
        boolean mayBeSameFlow =
                isSamePacket || (!keptRoutes.containsKey(earlier.kept) && hasSamePorts(earlier.kept, route));
        if (!mayBeSameFlow) {
            return false;
        } else if (nat.translates(route, earlier.kept) && !keptRoutes.containsKey(earlier.kept)) {
            // The first sighting was on the side whose TCP is folded away, where no connection can have claimed it.
            link(route, earlier.kept, moment);
            return false;
        } else if (isSamePacket || nat.translates(earlier.kept, route)) {
            link(earlier.kept, route, moment);
            return true;
        }
        return false;
    }

    /** A NAT changes an address. It may change the port that goes with that address, but only one of the two ports. */
    private static boolean keepsPorts(Route one, Route other) {
        return !NatDetector.hostsOf(one).equals(NatDetector.hostsOf(other))
                && mayBeTranslated(one.source(), other.source())
                && mayBeTranslated(one.destination(), other.destination())
                && (one.source().port() == other.source().port()
                        || one.destination().port() == other.destination().port());
    }

    private static boolean hasSamePorts(Route one, Route other) {
        return one.source().port() == other.source().port()
                && one.destination().port() == other.destination().port();
    }

    private static boolean mayBeTranslated(Endpoint one, Endpoint other) {
        return one.port() == other.port() || !one.address().equals(other.address());
    }

    private void link(Route original, Route copy, Moment moment) {
        for (Route route : List.of(original, copy)) {
            keptRoutes.put(route, original);
            keptRoutes.put(route.reversed(), original.reversed());
        }
        findings.accept(FoldFindings.folded(original, copy, moment));
    }
}
