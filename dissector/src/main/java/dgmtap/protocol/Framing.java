package dgmtap.protocol;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Side;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a protocol's connections, and finds where its frames begin and end. It keeps no state: the caller buffers
 * the bytes, and calls again when more have arrived.
 */
public interface Framing {
    /** Returned by {@link #frameSize} when more bytes are needed to tell the size. */
    int INCOMPLETE = 0;
    /** Returned by {@link #frameSize} when the bytes cannot be the start of a frame. */
    int CORRUPT = -1;

    /** The result of testing bytes that may be incomplete. */
    enum Match {
        /** The bytes match. */
        YES,
        /** The bytes do not match. */
        NO,
        /** More bytes are needed to tell. */
        NEEDS_MORE
    }

    /** Tests whether a connection is of this protocol, given the first bytes of each direction. Either may be empty. */
    Match opens(Bytes fromInitiator, Bytes fromAcceptor);

    /** Whether frames carry a magic number, so that {@link #resumes} can recognise a connection in mid-stream. */
    boolean hasMagic();

    /**
     * Tests whether a frame begins at the first of these bytes, in a stream whose frame boundaries have been lost. It
     * is tried at every offset, so it should return {@code YES} only on strong evidence.
     */
    Match resumes(Bytes bytes);

    /**
     * Returns the size of the frame that starts at the first byte, header included, or {@link #INCOMPLETE} or
     * {@link #CORRUPT}. The size may exceed the number of bytes given.
     */
    int frameSize(Bytes bytes);

    /** Whether a UDP flow on any port is of this protocol, given one of its datagrams. */
    default boolean recognisesDatagram(Bytes datagram) {
        return false;
    }

    /**
     * Returns the side that sends such a datagram, or null if its content does not show that. It is asked when the
     * ports do not tell the client from the server. After null, the first sender is taken as the client.
     */
    default @Nullable Side senderOfDatagram(Bytes datagram) {
        return null;
    }
}
