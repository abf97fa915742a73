package dgmtap.fairness;

import dgmtap.fairness.RoutedPacket.Direction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The kinds of {@link Variation}. Each lists all of its variations of a session. */
enum VariationKind {
    LATE_START(VariationKind::lateStarts),
    EARLY_END(VariationKind::earlyEnds),
    LOST_PACKET(VariationKind::lostPackets),
    VIEW(VariationKind::views),
    STALL(VariationKind::stalls),
    SWAPPED_DATAGRAMS(VariationKind::swappedDatagrams);

    private static final List<Duration> STALL_LENGTHS =
            LongStream.of(5, 250, 1800, 4500).mapToObj(Duration::ofMillis).toList();

    private final Function<List<RoutedPacket>, Stream<Variation>> lister;

    VariationKind(Function<List<RoutedPacket>, Stream<Variation>> lister) {
        this.lister = lister;
    }

    List<Variation> variationsOf(List<RoutedPacket> session) {
        return lister.apply(session).toList();
    }

    private static Stream<Variation> lateStarts(List<RoutedPacket> session) {
        return withoutBareAcks(session)
                .map(first -> Variation.keeping(
                        "started at packet " + first.number(), packet -> packet.number() >= first.number()));
    }

    private static Stream<Variation> earlyEnds(List<RoutedPacket> session) {
        return withoutBareAcks(session)
                .map(next -> Variation.keeping(
                        "ended before packet " + next.number(), packet -> packet.number() < next.number()));
    }

    private static Stream<Variation> lostPackets(List<RoutedPacket> session) {
        return withoutBareAcks(session)
                .map(lost -> Variation.keeping(
                        "without packet " + lost.number(), packet -> packet.number() != lost.number()));
    }

    /** What one host sees, what it sends, what the others send, and all but one connection. */
    private static Stream<Variation> views(List<RoutedPacket> session) {
        List<Variation> views = new ArrayList<>();
        for (String host : hosts(session)) {
            views.add(seenFrom(host));
            views.add(Variation.keeping("with only what " + host + " sends", packet -> host.equals(sender(packet))));
            views.add(Variation.keeping("without what " + host + " sends", packet -> !host.equals(sender(packet))));
        }
        for (Direction absent : connections(session)) {
            views.add(Variation.keeping(
                    "without the connection from " + absent,
                    packet -> !packet.direction().sharesConnectionWith(absent)));
        }
        return views.stream();
    }

    /** A stall of each length at each packet, seen from everywhere and from either end of the connection. */
    private static Stream<Variation> stalls(List<RoutedPacket> session) {
        List<Variation> stalls = new ArrayList<>();
        for (RoutedPacket first : withoutBareAcks(session).toList()) {
            for (Duration length : STALL_LENGTHS) {
                Variation oneWay = stalled(new Stall(first, length, false, true));
                Variation unseen = stalled(new Stall(first, length, false, false));
                stalls.add(oneWay);
                stalls.add(
                        oneWay.andThen(seenFrom(first.direction().destination().host())));
                stalls.add(unseen);
                stalls.add(unseen.andThen(seenFrom(sender(first))));
                stalls.add(stalled(new Stall(first, length, true, true)));
            }
        }
        return stalls.stream();
    }

    /** Each datagram arrives just after the next one of its direction, if that follows within a second. */
    private static Stream<Variation> swappedDatagrams(List<RoutedPacket> session) {
        return IntStream.range(0, session.size())
                .filter(index -> session.get(index).direction().isUdp())
                .boxed()
                .flatMap(index -> session.stream()
                        .skip(index + 1L)
                        .filter(next ->
                                next.direction().equals(session.get(index).direction()))
                        .limit(1)
                        .filter(next -> next.nanos() - session.get(index).nanos() < 1_000_000_000)
                        .map(next -> overtaken(session.get(index), next)));
    }

    private static Variation seenFrom(String host) {
        return Variation.keeping(
                "seen from " + host, packet -> packet.direction().touches(host));
    }

    private static Variation stalled(Stall stall) {
        return new Variation(stall.toString(), stall::applyTo);
    }

    private static Variation overtaken(RoutedPacket slow, RoutedPacket fast) {
        return new Variation(
                "with datagram " + slow.number() + " after datagram " + fast.number(),
                packets -> packets.stream()
                        .map(packet -> packet.number() == slow.number() ? packet.seenAt(fast.nanos() + 1) : packet)
                        .sorted(Comparator.comparingLong(RoutedPacket::nanos))
                        .toList());
    }

    private static Stream<RoutedPacket> withoutBareAcks(List<RoutedPacket> session) {
        return session.stream().filter(packet -> !packet.isBareAck());
    }

    private static String sender(RoutedPacket packet) {
        return packet.direction().source().host();
    }

    private static List<String> hosts(List<RoutedPacket> session) {
        return session.stream().map(VariationKind::sender).distinct().toList();
    }

    /** Returns the direction of each connection's first packet. */
    private static List<Direction> connections(List<RoutedPacket> session) {
        List<Direction> connections = new ArrayList<>();
        for (RoutedPacket packet : session) {
            if (connections.stream().noneMatch(packet.direction()::sharesConnectionWith)) {
                connections.add(packet.direction());
            }
        }
        return connections;
    }
}
