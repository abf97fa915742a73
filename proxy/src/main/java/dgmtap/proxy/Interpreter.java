package dgmtap.proxy;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Message;
import dgmtap.stream.Alteration;
import dgmtap.stream.Side;
import org.jspecify.annotations.Nullable;

/** What the proxy understands of one connection. The initiator is the client, or the peer that dialled. */
interface Interpreter {
    /** Whether it has any use for frames. If not, and there are no faults, bytes pass unread. */
    boolean readsFrames();

    /** Whether a frame that begins with these bytes must wait until it is whole. */
    boolean mayRewrite(Side sender, Bytes start);

    /** Takes every whole frame. */
    Rewrite rewrite(Side sender, Bytes frame);

    Framing framing();

    /** The frame that was last given to {@link #rewrite}, or what became of it, before it is analysed. */
    Message describe(FrameEvent frame);

    void close();

    /**
     * What becomes of a frame.
     *
     * @param recorded what is analysed: the frame as it came, unless there is an alteration to explain otherwise
     */
    record Rewrite(
            Bytes forwarded, Bytes recorded, @Nullable Alteration alteration) {
        static Rewrite unchanged(Bytes frame) {
            return new Rewrite(frame, frame, null);
        }
    }
}
