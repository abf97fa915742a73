package dgmtap.framing;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;

/** An optional ability of a protocol: it can follow a sender whose frame headers are wrong. */
public interface SlipTolerant {
    /** Returns a cutter for what one side of one connection sends. */
    FrameCutter newCutter(Side sender);

    /** Returns a size that no frame from such a cutter exceeds. */
    int maxFrameSize();

    /** An optional ability of that protocol's inspector, which knows where connections are expected. */
    interface NearMissRecogniser {
        /** Whether the initiator's first bytes are this protocol's first message, under a wrong header. */
        boolean isNearMiss(Connection connection, Bytes fromInitiator);
    }

    /** An optional ability of its messages' content. A trace marks a frame that its own header does not describe. */
    interface FrameContent {
        boolean hasWrongHeader();
    }
}
