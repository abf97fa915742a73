package dgmtap.fairness;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.packet.PacketDecoder;
import dgmtap.packet.TcpSegment;
import dgmtap.packet.TransportListener;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.List;

/** A captured packet, with what its headers say about its way through the network. */
record RoutedPacket(Packet packet, Direction direction, boolean isBareAck) {
    /** One direction of a TCP connection, or of a flow of datagrams. */
    record Direction(Endpoint source, Endpoint destination, boolean isUdp) {
        Direction reversed() {
            return new Direction(destination, source, isUdp);
        }

        boolean sharesConnectionWith(Direction other) {
            return equals(other) || reversed().equals(other);
        }

        boolean touches(String host) {
            return source.host().equals(host) || destination.host().equals(host);
        }

        @Override
        public String toString() {
            return source + " to " + destination;
        }
    }

    /** Decodes the packets' headers, and leaves out all that are neither TCP nor UDP. */
    static List<RoutedPacket> decode(List<Packet> packets) {
        Collector collector = new Collector();
        PacketDecoder decoder = new PacketDecoder(collector);
        for (Packet packet : packets) {
            collector.current = packet;
            decoder.accept(packet);
        }
        return collector.routed;
    }

    long nanos() {
        return packet.moment().nanos();
    }

    long number() {
        return packet.moment().packet();
    }

    /** Returns the same packet with another time stamp. */
    RoutedPacket seenAt(long nanos) {
        Moment moment = new Moment(nanos, number());
        return new RoutedPacket(
                new Packet(moment, packet.linkType(), packet.data(), packet.missingByteCount(), packet.alteration()),
                direction,
                isBareAck);
    }

    private static final class Collector implements TransportListener {
        private final List<RoutedPacket> routed = new ArrayList<>();
        private Packet current;

        @Override
        public void segment(TcpSegment segment) {
            boolean isBareAck =
                    segment.payload().isEmpty() && !segment.has(TcpSegment.SYN | TcpSegment.FIN | TcpSegment.RST);
            routed.add(new RoutedPacket(
                    current, new Direction(segment.source(), segment.destination(), false), isBareAck));
        }

        @Override
        public void datagram(Endpoint source, Endpoint destination, Bytes payload, Moment moment) {
            routed.add(new RoutedPacket(current, new Direction(source, destination, true), false));
        }

        @Override
        public void skipped(String reason, Moment moment) {}
    }
}
