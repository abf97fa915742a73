package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.HandshakeFault;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.finding.Evidence;
import org.jspecify.annotations.Nullable;

/** Whether a CONNECTION_REQUEST names the lobby and the peer that it dials, and two different peers. */
public final class ConnectionRequestCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        if (!step.counts() || !(checked.outer().message() instanceof ConnectionRequest request)) {
            return;
        }
        Handshake sent = request.handshake();
        Member listener = step.listener();
        if (listener != null && step.isMisaddressed()) {
            reportWrongAddressee(checked, step.sender(), sent, listener);
        } else if (sent.initiatorId() == sent.listenerId()) {
            String problem = "has one peer ID for both ends";
            mismatch(checked, "initiating_peer_id", problem, "two IDs", sent.initiatorId(), null);
            step.sender().recordHandshakeFault(HandshakeFault.inField(checked, problem));
        }
    }

    private static void reportWrongAddressee(CheckedMessage checked, LinkEnd sender, Handshake sent, Member listener) {
        checked.name(sender.name(), listener.name());
        long lobbyId = listener.lobby().id();
        String problem = "is addressed to peer " + sent.listenerId() + " of lobby " + sent.lobbyId() + ", but it dials "
                + listener.name() + ", peer " + listener.peerId() + " of lobby " + lobbyId;
        if (lobbyId != sent.lobbyId()) {
            boolean isReversed = Integer.reverseBytes((int) sent.lobbyId()) == (int) lobbyId;
            String slip = isReversed ? ": the lobby ID is little-endian; send it big-endian" : "";
            mismatch(checked, "lobby_id", problem + slip, lobbyId, sent.lobbyId(), listener.introduction());
            sender.recordHandshakeFault(HandshakeFault.inField(checked, "names the wrong lobby"));
        } else {
            String slip = sent.initiatorId() == listener.peerId() ? ": the two peer IDs are swapped" : "";
            mismatch(
                    checked,
                    "listening_peer_id",
                    problem + slip,
                    listener.peerId(),
                    sent.listenerId(),
                    listener.introduction());
            sender.recordHandshakeFault(HandshakeFault.inField(checked, "is addressed to another peer"));
        }
    }

    private static void mismatch(
            CheckedMessage checked,
            String field,
            String problem,
            Object expected,
            Object found,
            @Nullable Evidence evidence) {
        checked.addFinding(
                DgmtRules.HANDSHAKE_MISMATCH, field, checked.title() + " " + problem, expected, found, evidence);
    }
}
