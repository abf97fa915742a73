package dgmtap.proxy.rewrite;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of one frame.
 *
 * @param forwarded what its receiver gets
 * @param recorded what is recorded and analysed: the frame as it came, unless there is an alteration
 * @param alteration explains why the recorded frame is not the one that came; null if it is
 */
public record Rewrite(
        Bytes forwarded, Bytes recorded, @Nullable Alteration alteration) {
    public static Rewrite unchanged(Bytes frame) {
        return new Rewrite(frame, frame, null);
    }
}
