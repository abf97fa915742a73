package dgmtap.simple;

/** Judges the messages of one connection, in order. It is given only those that decode. */
public interface Check {
    void take(Exchange message);

    /** The connection has ended, or can no longer be followed. */
    default void leave() {}
}
