package dgmtap.clock;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Route;

/**
 * A TCP segment or a UDP datagram, with what tells it from others and places it in its stream.
 *
 * @param nanos the capture's time stamp
 * @param direction a hash of the transport and the route
 * @param flow a hash that is the same for both directions of a connection or a UDP flow
 * @param acknowledgement the number that it acknowledges; 0 for a datagram and for the first SYN
 * @param length the bytes of payload, and one each for a SYN and a FIN
 * @param senderTicks the sender's own clock, from TCP's timestamp option; {@link #NO_TICKS} if there is none
 * @param fingerprint a hash that is the same on every host that sees it, even if a NAT changes the addresses
 */
public record Transmission(
        long nanos,
        Route route,
        long direction,
        long flow,
        boolean isTcp,
        boolean isSyn,
        int sequence,
        int acknowledgement,
        int length,
        long senderTicks,
        long fingerprint,
        Bytes payload) {
    static final long NO_TICKS = -1;

    /** Returns a hash that only another capture of the same packet has, or an exact repeat on the same route. */
    public long identity() {
        return Hashes.mix(Hashes.mix(fingerprint, direction), isTcp ? senderTicks : payload.hashCode());
    }

    /** Returns a copy that keeps only its payload in memory, and not the whole packet. */
    Transmission compact() {
        return with(payload.compact());
    }

    Transmission withoutPayload() {
        return with(Bytes.EMPTY);
    }

    private Transmission with(Bytes kept) {
        return new Transmission(
                nanos,
                route,
                direction,
                flow,
                isTcp,
                isSyn,
                sequence,
                acknowledgement,
                length,
                senderTicks,
                fingerprint,
                kept);
    }
}
