package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;

/** Whether the peers that a LOADED_GAME calls unreachable are other members of the lobby, or have been. */
public final class UnreachablePeersCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Membership membership = context.client().membership();
        if (!(context.message() instanceof LoadedGame loaded) || membership == null || !membership.isIntact()) {
            return;
        }
        for (int i = 0; i < loaded.unreachablePeers().size(); i++) {
            int peerId = loaded.unreachablePeers().get(i);
            if (membership.lobby().members().stream()
                    .noneMatch(member -> member != membership.own() && member.peerId() == peerId)) {
                String message = checked.title() + " says that it cannot reach peer " + peerId
                        + (peerId == membership.own().peerId()
                                ? ", which is its own ID"
                                : ", but " + membership.lobby().title() + " has no such member");
                checked.addUnlessGap(
                        context.client(),
                        checked.finding(GameRules.UNKNOWN_PLAYER, "peer_ids." + i, message)
                                .comparing("another member's peer ID", peerId));
                return;
            }
        }
    }
}
