package dgmtap.protocol;

import dgmtap.bytes.Bytes;

/** Where frames begin and end. The buffering is done elsewhere. */
public interface Framing {
    /** From {@link #frameSize}: more bytes are needed to tell. */
    int INCOMPLETE = 0;
    /** From {@link #frameSize}: these bytes start no frame. */
    int CORRUPT = -1;

    enum Match {
        YES,
        NO,
        NEEDS_MORE
    }

    /** Whether a connection whose two directions open with these bytes speaks this protocol. */
    Match opens(Bytes fromInitiator, Bytes fromAcceptor);

    /** Whether its frames are marked so clearly that one in mid-stream is enough to recognise a connection. */
    boolean hasMagic();

    /** Whether a frame begins here, in a stream whose boundaries are lost. It should say yes only on good evidence. */
    Match resumes(Bytes bytes);

    /** The size of the frame that starts here, which may be more than is there yet. */
    int frameSize(Bytes bytes);
}
