package dgmtap.simple;

/** A protocol's own checks for one connection. It is called only on the thread that feeds the analysis. */
public interface Check {
    /** Checks the next message of either direction. Frames that are malformed or of an unknown type are left out. */
    void take(Exchange message);

    /**
     * The connection has closed, or a message was missed: release any state that is shared with other connections. It
     * may be called more than once, and {@link #take} may still be called afterwards.
     */
    default void leave() {}
}
