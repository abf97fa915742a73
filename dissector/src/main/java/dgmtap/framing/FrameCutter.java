package dgmtap.framing;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;

/**
 * Finds the ends of the frames in one direction of one connection, even if their headers are wrong. Unlike a {@link
 * Framing}, it remembers what it has learnt about the sender, and may wait to see what follows a doubtful frame.
 */
public interface FrameCutter {
    /** What is known about the bytes that will follow the pending ones. */
    enum Flow {
        /** More may follow at once, so a doubtful frame should wait. */
        RUNNING,
        /** The sender has paused. A doubtful frame should be settled on the bytes that are there. */
        PAUSED,
        /** Nothing will follow. */
        ENDED
    }

    /**
     * Returns the size of the whole frame at the start of the pending bytes, which the caller must then remove; or
     * {@link Framing#INCOMPLETE} or {@link Framing#CORRUPT}.
     */
    int cut(Bytes pending, Flow flow);

    /** After {@link Framing#CORRUPT}, returns how many bytes lie before the next possible frame: at least one. */
    int junkSize(Bytes pending);

    /** Whether the last frame's header was wrong, so that the next one's size cannot be taken at its word. */
    boolean distrustsSizes();
}
