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

    /** Whether one direction of a connection that opens with these bytes speaks this protocol. */
    Match opens(Bytes firstBytes);

    /** Whether a frame begins here, in a stream whose boundaries are lost. It should say yes only on good evidence. */
    Match resumes(Bytes bytes);

    /** The size of the frame that starts here, which may be more than is there yet. */
    int frameSize(Bytes bytes);
}
