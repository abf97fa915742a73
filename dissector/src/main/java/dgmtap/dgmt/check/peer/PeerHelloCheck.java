package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;

/** Whether a HELLO_FROM_PEER, the handshake of 1.1, names the right lobby and peer. */
public final class PeerHelloCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        if (!step.counts() || !(checked.outer().message() instanceof HelloFromPeer hello)) {
            return;
        }
        Member listener = step.listener();
        HelloFromPeer first = step.otherHello();
        if (listener != null && hello.lobbyId() != listener.lobby().id()) {
            checked.name(
                    step.sender().name(), step.link().opposite(step.sender()).name());
            String message = checked.title() + " names lobby " + hello.lobbyId() + ", but " + listener.name()
                    + " is in " + listener.lobby().title();
            checked.addFinding(
                    DgmtRules.HANDSHAKE_MISMATCH,
                    "lobby_id",
                    message,
                    listener.lobby().id(),
                    hello.lobbyId(),
                    listener.introduction());
        } else if (listener != null && step.isMisaddressed()) {
            checked.name(listener.name(), checked.recipient());
            String message = checked.title() + " gives a peer ID that is not its own";
            checked.addFinding(
                    DgmtRules.HANDSHAKE_MISMATCH,
                    "peer_id",
                    message,
                    listener.peerId(),
                    hello.peerId(),
                    listener.introduction());
        } else if (first != null && first.lobbyId() != hello.lobbyId() && isInNoKnownLobby(step)) {
            String message = checked.title() + " names lobby " + hello.lobbyId() + ", and the other side lobby "
                    + first.lobbyId();
            checked.add(checked.finding(DgmtRules.HANDSHAKE_MISMATCH, "lobby_id", message)
                    .blaming(checked.recipient() + " or " + checked.sender())
                    .comparing(first.lobbyId(), hello.lobbyId())
                    .citing(step.previous()));
        }
    }

    /** A listener that has just moved to another lobby rightly names that one, and the dialler cannot know yet. */
    private static boolean isInNoKnownLobby(HandshakeStep step) {
        Endpoint dialled = step.link().end(Side.ACCEPTOR).endpoint();
        return step.link().lobbies().listeningAt(dialled).isEmpty();
    }
}
