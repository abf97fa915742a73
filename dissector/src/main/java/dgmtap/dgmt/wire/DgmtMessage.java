package dgmtap.dgmt.wire;

import dgmtap.field.FieldWriter;

/**
 * A message of either protocol. Each record reads and writes its layout side by side, in wire order. A field that a
 * revision lacks reads as zero, empty or null, and is not written.
 */
public sealed interface DgmtMessage permits ClientMessage, ServerMessage, PeerMessage, KeepAlive {
    MessageType type();

    /** Writes what follows the type byte. */
    default void write(FieldWriter out, Revision revision) {}

    /** The gist in a few words, safe for a terminal. */
    default String summary() {
        return "";
    }

    /** Some 1.1 layouts take any bytes. This is false if those are unlikely to be what the layout means. */
    default boolean isPlausible() {
        return true;
    }
}
