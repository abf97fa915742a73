package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;

/**
 * Whether JOINED_LOBBY and UPDATE_CLIENT_STATUS name the client's lobby. In 1.1 they name none, and a refused
 * LOBBY_CREATION has the ID 0.
 */
public final class LobbyIdCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        if (checked.revision().isLegacy()) {
            if (context.message() instanceof LobbyCreation creation
                    && creation.isRefusal()
                    && creation.lobbyId() != 0
                    && context.isSpecified()) {
                String message = checked.title() + " refuses the lobby, but gives it the ID " + creation.lobbyId();
                checked.addFinding(DgmtRules.REPLY_MISMATCH, "lobby_id", message, 0, creation.lobbyId());
            }
            return;
        }
        Client client = context.client();
        JoinLobby join = context.joinRequest();
        Membership membership = client.membership();
        // A refusal may be about a lobby that does not exist, so an unknown error need not repeat the ID.
        if (context.message() instanceof JoinedLobby joined
                && join != null
                && joined.answer() != Answers.Join.UNKNOWN_ERROR
                && (!joined.isRefusal() || joined.lobbyId() != 0)
                && join.lobbyId() != joined.lobbyId()) {
            String message = checked.title() + " names lobby " + joined.lobbyId() + ", but " + checked.recipient()
                    + " asked for lobby " + join.lobbyId() + cause(join.lobbyId(), joined.lobbyId());
            checked.addFinding(DgmtRules.REPLY_MISMATCH, "lobby_id", message, join.lobbyId(), joined.lobbyId());
        } else if (context.message() instanceof UpdateClientStatus update
                && membership != null
                && update.lobbyId() != membership.lobby().id()
                && client.isCertainlyInLobby(checked.moment())) {
            String message = checked.title() + " is about lobby " + update.lobbyId() + ", but " + client.name()
                    + " is in " + membership.lobby().title()
                    + cause(membership.lobby().id(), update.lobbyId());
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    "lobby_id",
                    message,
                    membership.lobby().id(),
                    update.lobbyId(),
                    membership.entry());
        }
    }

    private static String cause(long expected, long found) {
        return (int) found == Integer.reverseBytes((int) expected)
                ? ": the ID is little-endian, so write it big-endian"
                : "";
    }
}
