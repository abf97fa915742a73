package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;

/** Whether a CONNECTION_REQUEST names the lobby and the two peers that the server announced. */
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
            mismatch(checked, "initiating_peer_id", "has one peer ID for both ends", "two IDs", sent.initiatorId());
        } else if (listener != null
                && step.sender().presumed() == null
                && !hasMember(listener.lobby(), sent.initiatorId())) {
            String message = checked.recipient() + " was dialled by peer " + sent.initiatorId()
                    + ", which the server had not announced in "
                    + listener.lobby().title();
            Membership membership = listener.membership();
            if (membership != null && membership.isIntact()) {
                checked.addUnlessGap(
                        membership.client(),
                        checked.finding(DgmtRules.UNKNOWN_PEER, "initiating_peer_id", message)
                                .blaming(null));
            }
        }
    }

    private static boolean hasMember(Lobby lobby, int peerId) {
        return lobby.members().stream().anyMatch(member -> member.peerId() == peerId);
    }

    private void reportWrongAddressee(CheckedMessage checked, LinkEnd sender, Handshake sent, Member listener) {

        checked.name(sender.name(), listener.name());
        boolean wrongLobby = listener.lobby().id() != sent.lobbyId();
        String problem = "is addressed to peer " + sent.listenerId() + " of lobby " + sent.lobbyId() + ", but it dials "
                + listener.name() + ", peer " + listener.peerId() + " of lobby "
                + listener.lobby().id()
                + (!wrongLobby && sent.initiatorId() == listener.peerId() ? ": the two peer IDs are swapped" : "");
        if (wrongLobby) {
            mismatch(checked, "lobby_id", problem, listener.lobby().id(), sent.lobbyId());
        } else {
            mismatch(checked, "listening_peer_id", problem, listener.peerId(), sent.listenerId());
        }
    }

    private static void mismatch(CheckedMessage checked, String field, String problem, Object expected, Object found) {
        checked.addFinding(DgmtRules.HANDSHAKE_MISMATCH, field, checked.title() + " " + problem, expected, found);
    }
}
