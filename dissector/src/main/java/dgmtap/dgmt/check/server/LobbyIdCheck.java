package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;

/** Whether JOINED_LOBBY and UPDATE_CLIENT_STATUS name the client's lobby. In 1.1 they name none. */
public final class LobbyIdCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        if (checked.revision().isLegacy()) {
            return;
        }
        Client client = context.client();
        JoinLobby join = context.joinRequest();
        Membership membership = client.membership();
        // A refusal may be about a lobby that does not exist, so only a success must repeat the ID.
        if (context.message() instanceof JoinedLobby joined
                && join != null
                && !joined.isRefusal()
                && join.lobbyId() != joined.lobbyId()) {
            String message = checked.title() + " names lobby " + joined.lobbyId() + ", but " + checked.recipient()
                    + " asked for lobby " + join.lobbyId();
            checked.addFinding(DgmtRules.REPLY_MISMATCH, "lobby_id", message, join.lobbyId(), joined.lobbyId());
        } else if (context.message() instanceof UpdateClientStatus update
                && membership != null
                && update.lobbyId() != membership.lobby().id()
                && client.isCertainlyInLobby(checked.moment())) {
            String message = checked.title() + " is about lobby " + update.lobbyId() + ", but " + client.name()
                    + " is in " + membership.lobby().title();
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    "lobby_id",
                    message,
                    membership.lobby().id(),
                    update.lobbyId());
        }
    }
}
