package dgmtap.clock;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.packet.PacketDecoder;
import dgmtap.packet.TcpSegment;
import dgmtap.packet.TransportListener;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Transmission} in each packet of one file. It is not thread-safe. */
public final class TransmissionDecoder {
    private static final int OPTIONS_START = 20;
    private static final int END_OF_OPTIONS = 0;
    private static final int PADDING_OPTION = 1;
    private static final int TIMESTAMP_OPTION = 8;
    private static final int TIMESTAMP_OPTION_BYTES = 10;

    private @Nullable Transmission latest;
    private final PacketDecoder decoder = new PacketDecoder(new TransportListener() {
        @Override
        public void segment(TcpSegment segment) {
            segment(segment, Bytes.EMPTY);
        }

        @Override
        public void segment(TcpSegment segment, Bytes header) {
            latest = segment.has(TcpSegment.RST) ? null : of(segment, header);
        }

        @Override
        public void datagram(Endpoint source, Endpoint destination, Bytes payload, Moment moment) {
            latest = of(new Route(source, destination), payload, moment);
        }

        @Override
        public void skipped(String reason, Moment moment) {
            // The analysis reports it.
        }
    });

    /** Returns null for a packet that has neither TCP nor UDP, and for a reset, whose numbers tell nothing. */
    public @Nullable Transmission decode(Packet packet) {
        latest = null;
        decoder.accept(packet);
        return latest;
    }

    private static Transmission of(TcpSegment segment, Bytes header) {
        Route route = new Route(segment.source(), segment.destination());
        boolean isSyn = segment.has(TcpSegment.SYN);
        int flagCount = (isSyn ? 1 : 0) + (segment.has(TcpSegment.FIN) ? 1 : 0);
        int length = segment.payload().size() + segment.missingByteCount() + flagCount;
        long numbers = Hashes.mix(segment.sequence(), segment.acknowledgement());
        long source = hashOf(route.source());
        long destination = hashOf(route.destination());
        return new Transmission(
                segment.moment().nanos(),
                route,
                Hashes.mix(source, destination),
                source + destination,
                true,
                isSyn,
                segment.sequence(),
                segment.has(TcpSegment.ACK) ? segment.acknowledgement() : 0,
                length,
                header.size() < OPTIONS_START ? Transmission.NO_TICKS : senderTicks(header, 0),
                Hashes.mix(Hashes.mix(numbers, length), portsOf(route)),
                segment.missingByteCount() == 0 ? segment.payload() : Bytes.EMPTY);
    }

    private static Transmission of(Route route, Bytes payload, Moment moment) {
        long source = hashOf(route.source());
        long destination = hashOf(route.destination());
        return new Transmission(
                moment.nanos(),
                route,
                ~Hashes.mix(source, destination),
                ~(source + destination),
                false,
                false,
                0,
                0,
                payload.size(),
                Transmission.NO_TICKS,
                Hashes.mix(Hashes.of(payload), portsOf(route)),
                payload);
    }

    /** Returns the {@link Transmission#direction} of the segments that answer this one. */
    static long oppositeDirectionOf(Transmission segment) {
        return Hashes.mix(
                hashOf(segment.route().destination()), hashOf(segment.route().source()));
    }

    private static long hashOf(Endpoint endpoint) {
        Bytes address = endpoint.address();
        return Hashes.mix(address.size() == 4 ? address.u32(0) : Hashes.of(address), endpoint.port());
    }

    private static long portsOf(Route route) {
        return ((long) route.source().port() << 16) | route.destination().port();
    }

    /** Returns the sender's time in the timestamp option of the TCP header at this offset, or {@code NO_TICKS}. */
    static long senderTicks(Bytes data, int header) {
        int end = Math.min(data.size(), header + 4 * (data.u8(header + 12) >> 4));
        int at = header + OPTIONS_START;
        while (at + TIMESTAMP_OPTION_BYTES <= end && data.u8(at) != END_OF_OPTIONS) {
            if (data.u8(at) == TIMESTAMP_OPTION) {
                return data.u32(at + 2);
            }
            at += data.u8(at) == PADDING_OPTION ? 1 : Math.max(2, data.u8(at + 1));
        }
        return Transmission.NO_TICKS;
    }
}
