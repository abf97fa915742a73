package dgmtap.stream;

/** One end of a connection. Where the opening was not captured, which end is which is a guess from the ports. */
public enum Side {
    INITIATOR,
    ACCEPTOR;

    public Side other() {
        return this == INITIATOR ? ACCEPTOR : INITIATOR;
    }

    public <T> T pick(T initiator, T acceptor) {
        return this == INITIATOR ? initiator : acceptor;
    }
}
