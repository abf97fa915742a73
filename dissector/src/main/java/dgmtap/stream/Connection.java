package dgmtap.stream;

/**
 * One TCP connection.
 *
 * @param number counts connections from 0 in order of appearance, as Wireshark's {@code tcp.stream} does; negative for
 *     a UDP flow that is treated as a connection of its own
 * @param initiator the end that opened the connection
 * @param acceptor the end that listened
 * @param openingSeen whether the handshake was captured; if not, which end is which is a guess
 * @param tunnel a hash that identifies the tunnel of its first packet; 0 if there was none
 */
public record Connection(long number, Endpoint initiator, Endpoint acceptor, boolean openingSeen, int tunnel) {
    /** Creates a connection that is in no tunnel. */
    public Connection(long number, Endpoint initiator, Endpoint acceptor, boolean openingSeen) {
        this(number, initiator, acceptor, openingSeen, 0);
    }

    /** Returns the address and port of one side. */
    public Endpoint endpoint(Side side) {
        return side.pick(initiator, acceptor);
    }
}
