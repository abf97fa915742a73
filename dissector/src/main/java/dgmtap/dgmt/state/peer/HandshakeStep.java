package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.finding.Evidence;
import org.jspecify.annotations.Nullable;

/**
 * What {@link HandshakeTracker} made of one message.
 *
 * @param disorder how the message is out of order, if that can be held against its sender
 * @param counts whether it advanced the handshake; if not, its fields are not checked
 * @param listener the member who listens at the dialled address, if that is known
 * @param isMisaddressed whether the IDs in the message contradict that listener
 * @param expected the values that it must repeat from earlier steps
 * @param otherHello in 1.1, the hello that the other end sent before
 * @param previous the step before this one on the link; null if there is none
 */
public record HandshakeStep(
        LinkIdentity link,
        LinkEnd sender,
        @Nullable Disorder disorder,
        boolean counts,
        @Nullable Member listener,
        boolean isMisaddressed,
        @Nullable Handshake expected,
        @Nullable HelloFromPeer otherHello,
        @Nullable Evidence previous) {

    /** The ways in which a message can be out of order. */
    public enum Disorder {
        BEFORE_COMPLETION,
        REPEATED,
        REQUEST_FROM_ACCEPTOR,
        WITHOUT_REQUEST,
        WITHOUT_ACCEPTANCE,
        ACKNOWLEDGED_FOR_ACCEPTED,
        ACCEPTED_FOR_ACKNOWLEDGED
    }
}
