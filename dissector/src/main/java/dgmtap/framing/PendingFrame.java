package dgmtap.framing;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.stream.Side;
import org.jspecify.annotations.Nullable;

/** Finds the size of one frame of a {@link PhasedFraming} as its bytes arrive. It asks the sizer only when it must. */
final class PendingFrame {
    private final String phase;
    /** Null once its answer is final. */
    private PhasedFraming.@Nullable Sizer sizer;

    private int size;
    private int offeredByteCount;

    PendingFrame(PhasedFraming framing, String phase, Side sender) {
        this.phase = phase;
        this.sizer = phase.equals(PhasedFraming.OPAQUE) ? null : framing.newSizer(phase, sender);
        this.size = sizer == null ? Framing.CORRUPT : Framing.INCOMPLETE;
    }

    String phase() {
        return phase;
    }

    /** Returns what {@link Framing#frameSize} does. The bytes must begin with those of the last call. */
    int size(Bytes pending) {
        if (sizer != null && pending.size() > offeredByteCount) {
            offeredByteCount = pending.size();
            size = sizer.frameSize(pending);
            int leastSize = size == Framing.INCOMPLETE ? pending.size() : size;
            if (leastSize < 0 || leastSize > PhasedFraming.MAX_FRAME_BYTES) {
                size = Framing.CORRUPT;
            }
            if (size != Framing.INCOMPLETE && !(size > pending.size() && sizer.mayReviseSize())) {
                sizer = null;
            }
        }
        return size;
    }
}
