package dgmtap.stream;

/** One end of a connection. If the handshake was not captured, the end with the lower port is taken as the acceptor. */
public enum Side {
    /** The end that opened the connection, usually the client. */
    INITIATOR,
    /** The end that listened, usually the server. */
    ACCEPTOR;

    /** Returns the opposite end. */
    public Side other() {
        return this == INITIATOR ? ACCEPTOR : INITIATOR;
    }

    /** Returns the argument that belongs to this side. */
    public <T> T pick(T initiator, T acceptor) {
        return this == INITIATOR ? initiator : acceptor;
    }
}
