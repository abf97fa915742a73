package dgmtap.proxy;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import java.util.function.Predicate;

/**
 * Follows the frames of one direction. Bytes pass at once unless their frame is wanted whole, and after anything that
 * is no frame they all do.
 */
final class FrameGate {
    private final Framing framing;
    private final Predicate<Bytes> isWanted;
    private final Output output;
    private final ByteQueue frame = new ByteQueue();
    private int passedByteCount;
    private boolean gaveUpOnFrame;
    private boolean isLost;

    interface Output {
        void pass(Bytes bytes);

        /** A whole frame, of which the first bytes have been passed already. */
        void frame(Bytes frame, int passedByteCount);
    }

    FrameGate(Framing framing, Predicate<Bytes> isWanted, Output output) {
        this.framing = framing;
        this.isWanted = isWanted;
        this.output = output;
    }

    void add(Bytes bytes) {
        if (isLost) {
            output.pass(bytes);
            return;
        }
        frame.add(bytes);
        int size = framing.frameSize(frame.view());
        while (size > 0 && size <= frame.size()) {
            int passed = Math.min(size, passedByteCount);
            passedByteCount -= passed;
            gaveUpOnFrame = false;
            output.frame(frame.take(size), passed);
            size = framing.frameSize(frame.view());
        }
        isLost = size == Framing.CORRUPT;
        if (isLost || gaveUpOnFrame || (frame.size() > 0 && !isWanted.test(frame.view()))) {
            passHeld();
        }
        if (isLost) {
            frame.skip(frame.size());
            passedByteCount = 0;
        }
    }

    /** Takes bytes that have been passed on already. */
    void catchUp(Bytes bytes) {
        passedByteCount += bytes.size();
        add(bytes);
    }

    boolean isHolding() {
        return frame.size() > passedByteCount;
    }

    /** Lets the current frame through as it is, when its end is not coming. */
    void release() {
        gaveUpOnFrame = isHolding();
        passHeld();
    }

    private void passHeld() {
        if (isHolding()) {
            Bytes held = frame.view().from(passedByteCount).compact();
            passedByteCount = frame.size();
            output.pass(held);
        }
    }
}
