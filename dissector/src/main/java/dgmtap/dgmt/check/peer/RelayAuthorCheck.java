package dgmtap.dgmt.check.peer;

import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.LinkIdentity;
import dgmtap.dgmt.state.peer.PeerIds;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import java.util.Optional;

/**
 * Whether the peer that a MESSAGE_FROM names has ever been in the lobby. The server's notice of a new member can be
 * slow, so the finding is postponed.
 */
public final class RelayAuthorCheck implements PeerMessageCheck {
    /** From Peer ID and Message Length, which come right before the relayed frame. */
    private static final int ID_AND_SIZE_BYTES = 3;

    @Override
    public void check(CheckedMessage checked, LinkIdentity link, LinkEnd sender) {
        Integer originId = checked.originId();
        Lobby lobby = originId == null ? null : link.certainLobby();
        if (originId == null || lobby == null || hasHolder(lobby, originId)) {
            return;
        }
        Member relay = sender.member();
        String message = "MESSAGE_FROM from " + checked.sender() + " names peer " + originId + ", but nobody in "
                + lobby.title() + " has had that ID";
        int idOffset = checked.offset() - ID_AND_SIZE_BYTES;
        Finding finding = Finding.of(DgmtRules.UNKNOWN_PEER, checked.place(), checked.sender(), message)
                .at(new ByteRange(idOffset, idOffset + 1))
                .about("from_peer_id")
                .inSection("4.5")
                .comparing("the ID of a member", originId);
        Moment moment = checked.moment();
        link.peers()
                .postponed()
                .add(
                        moment,
                        () -> Optional.of(finding)
                                .filter(any -> relay != null
                                        && !hasHolder(lobby, originId)
                                        && PeerIds.areAllKnown(lobby, moment)));
    }

    private static boolean hasHolder(Lobby lobby, int peerId) {
        for (Member member : lobby.members()) {
            if (member.peerId() == peerId) {
                return true;
            }
        }
        return false;
    }
}
