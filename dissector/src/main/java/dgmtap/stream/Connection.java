package dgmtap.stream;

/**
 * One TCP connection.
 *
 * @param number counts connections from 0 in order of appearance, as Wireshark's {@code tcp.stream} does
 * @param openingSeen whether it was seen from its first byte, and so whether the sides are known
 */
public record Connection(long number, Endpoint initiator, Endpoint acceptor, boolean openingSeen) {
    public Endpoint endpoint(Side side) {
        return side.pick(initiator, acceptor);
    }
}
