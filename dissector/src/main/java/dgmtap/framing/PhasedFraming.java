package dgmtap.framing;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.stream.Side;
import java.util.List;

/**
 * A framing that depends on the sender and on what the connection has carried so far. All that it needs to remember is
 * one short text, the <em>phase</em>, which both directions share. The caller keeps it, in a {@link ConnectionPhase},
 * and stores it with each frame, so that the frame can be decoded again by itself.
 *
 * <pre>
 * phase "start-up"    client: [ SSLRequest ]
 * phase "ssl-answer"  server: [ S ]
 * phase OPAQUE        nothing more is decoded
 * </pre>
 *
 * <p>A phase may come from a trace, so every method must accept any text. No method may throw.
 */
public interface PhasedFraming extends Framing {
    /** The phase in which nothing is decoded or reported any more, as after a switch to TLS. */
    String OPAQUE = "opaque";

    /** A larger size counts as {@link #CORRUPT}, and so do this many bytes that are still {@link #INCOMPLETE}. */
    int MAX_FRAME_BYTES = 32 << 20;

    /** Finds the size of one frame. It may keep its progress, so that bytes that come singly are each read once. */
    interface Sizer {
        /**
         * Returns what {@link Framing#frameSize} does. After {@link #INCOMPLETE}, it is called again with the same
         * bytes and more. After any other result it is not called again.
         */
        int frameSize(Bytes pending);

        /** Whether a size that exceeds the pending bytes is only a lower bound, so that it must be asked again. */
        default boolean mayReviseSize() {
            return false;
        }
    }

    /** Returns the phase in which a connection starts. */
    default String firstPhase() {
        return "";
    }

    /** Returns the phases that a connection may be in if its start was missed, the most likely first. */
    default List<String> latePhases() {
        return List.of(firstPhase());
    }

    /** Returns a sizer for the sender's next frame. */
    Sizer newSizer(String phase, Side sender);

    /** Returns the phase of both directions after this frame. */
    default String phaseAfter(String phase, Side sender, Bytes frame) {
        return phase;
    }

    /** Whether the frame is of a known type, fits its layout, and has no bytes left over. That suggests a boundary. */
    boolean isExact(String phase, Side sender, Bytes frame);

    @Override
    default boolean hasMagic() {
        return false;
    }

    /** Bytes alone prove no boundary, without their sender and phase. Callers search with {@link #isExact}. */
    @Override
    default Match resumes(Bytes bytes) {
        return Match.NO;
    }

    /** Returns the size of a client's first frame. */
    @Override
    default int frameSize(Bytes bytes) {
        return newSizer(firstPhase(), Side.INITIATOR).frameSize(bytes);
    }
}
