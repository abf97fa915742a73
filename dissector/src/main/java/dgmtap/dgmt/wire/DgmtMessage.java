package dgmtap.dgmt.wire;

import dgmtap.field.FieldWriter;

/**
 * An immutable message of either protocol. A field that a revision lacks reads as zero, empty or null, and is
 * not written.
 *
 * <p>The layouts in this package show what follows the type byte, with sizes in bytes. Numbers are big-endian.
 * {@code name(1+n)} is a one-byte size and that many bytes, and {@code count(1) item*} is a list.
 */
public sealed interface DgmtMessage permits ClientMessage, ServerMessage, PeerMessage, KeepAlive {
    MessageType type();

    /** Writes what follows the type byte. */
    default void write(FieldWriter out, Revision revision) {}

    /** Returns the main content in a few words, safe to print on a terminal. */
    default String summary() {
        return "";
    }

    /** Returns false if the values are unlikely to be meant this way. Some 1.1 layouts would accept any bytes. */
    default boolean isPlausible() {
        return true;
    }
}
