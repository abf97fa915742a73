package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.framing.FrameSplitter;

/**
 * Follows the frames of one direction. A frame that is wanted whole is held until it is. The bytes of any other frame
 * are passed at once, and a copy is kept so that the frame can still be read at its end.
 *
 * <pre>
 * pending in the splitter:  [ passed already | held ]
 *                            &lt;-passedByteCount-&gt;
 * </pre>
 *
 * After bytes that start no frame, and in an opaque phase, everything passes unread.
 */
final class FrameHolder {
    private final FrameSplitter splitter;
    private final Output output;
    /** How many bytes, counted from the first pending one, have been passed. Some may not have been added yet. */
    private long passedByteCount;
    /** How many of the next bytes belong to a frame that was abandoned. */
    private long unreadByteCount;

    private boolean isFrameReleased;

    interface Output {
        /** Whether the frame that begins with these bytes must be held until it is whole. */
        boolean wantsWhole(Bytes start);

        /** Takes bytes to forward as they are. */
        void pass(Bytes bytes);

        /** Takes a whole frame, whose first {@code passedByteCount} bytes have been given to {@link #pass} already. */
        void frame(Bytes frame, String phase, int passedByteCount);

        /** Some bytes are about to be passed that will never be given to {@link #frame}. */
        void frameAbandoned();
    }

    /** @param passedByteCount how many of the first bytes that will be added have been forwarded already */
    FrameHolder(FrameSplitter splitter, long passedByteCount, Output output) {
        this.splitter = splitter;
        this.passedByteCount = passedByteCount;
        this.output = output;
    }

    void add(Bytes bytes) {
        int unread = (int) Math.min(unreadByteCount, bytes.size());
        unreadByteCount -= unread;
        passUnread(bytes.first(unread));
        splitter.add(bytes.from(unread));
        String phase = splitter.phase();
        for (Bytes frame = splitter.next(); frame != null; frame = splitter.next()) {
            isFrameReleased = false;
            output.frame(frame, phase, consumePassed(frame));
            phase = splitter.phase();
        }
        if (splitter.isCorrupt()) {
            abandonFrame();
        } else if (isHolding() && (isFrameReleased || !output.wantsWhole(splitter.pending()))) {
            passHeld();
        }
    }

    boolean isHolding() {
        return splitter.pendingByteCount() > passedByteCount;
    }

    /** Passes what is held, and the rest of that frame as it comes. The frame is still read at its end. */
    void releaseFrame() {
        if (isHolding()) {
            isFrameReleased = true;
            passHeld();
        }
    }

    /** As {@link #releaseFrame}, but frees the frame's memory, so that it is never read. */
    void abandonFrame() {
        int size = splitter.nextFrameSize();
        Bytes pending = splitter.take(splitter.pendingByteCount());
        unreadByteCount = size > 0 ? size - pending.size() : Long.MAX_VALUE;
        isFrameReleased = false;
        output.frameAbandoned();
        passUnread(pending);
    }

    /** How many bytes of memory it takes, after freeing what it can. */
    int trim() {
        return splitter.trim();
    }

    private void passHeld() {
        Bytes held = splitter.pending().from((int) passedByteCount).compact();
        passedByteCount = splitter.pendingByteCount();
        output.pass(held);
    }

    private void passUnread(Bytes bytes) {
        int passed = consumePassed(bytes);
        if (passed < bytes.size()) {
            output.pass(bytes.from(passed).compact());
        }
    }

    /** For bytes that leave the front of the stream: returns how many of them had been passed. */
    private int consumePassed(Bytes leaving) {
        int passed = (int) Math.min(leaving.size(), passedByteCount);
        passedByteCount -= passed;
        return passed;
    }
}
