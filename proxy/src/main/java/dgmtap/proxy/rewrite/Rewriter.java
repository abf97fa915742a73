package dgmtap.proxy.rewrite;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.stream.Side;
import java.util.function.Consumer;

/**
 * Reads the frames of one proxied connection, and may change them. The initiator is the client, or the peer that
 * dialled. It is called on the proxy's event loop, so it must not block.
 */
public interface Rewriter {
    /** Whether it needs to see frames. If not, and no fault or breakpoint needs them either, bytes pass unread. */
    boolean readsFrames();

    /** Whether a frame that begins with these bytes must be held until it is whole, because it may be changed. */
    boolean mayRewrite(Side sender, Bytes start);

    /**
     * Takes every whole frame, in order, and says what to forward in its place.
     *
     * @param forwardedByteCount how many of its first bytes have been forwarded already, and so cannot be changed
     */
    Rewrite rewrite(Side sender, Bytes frame, int forwardedByteCount);

    /**
     * Takes the frame that {@link #rewrite} said to forward, once it is recorded, for a change that depends on the
     * analysis. The frames behind it wait until it is given to {@code forward}, which must be called exactly once.
     */
    default void afterRecording(Side sender, Bytes frame, Consumer<Bytes> forward) {
        forward.accept(frame);
    }

    /**
     * Decodes the frame that was last given to {@link #rewrite}, or its rewritten form, for the filters of faults and
     * breakpoints. The message has no verdicts.
     */
    Message describe(FrameEvent frame);

    /** The connection has ended: closes the relays that were opened for it. */
    default void close() {}
}
