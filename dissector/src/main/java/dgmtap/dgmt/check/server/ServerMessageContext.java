package dgmtap.dgmt.check.server;

import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ServerMessage;
import org.jspecify.annotations.Nullable;

/**
 * What is known when a server's message is checked. The lobby, members and game that it names have been looked up or
 * added, but the message has not been applied to its recipient yet.
 *
 * @param request the request that it replies to, if that is known
 * @param announcement the members that it describes, if any
 * @param game the recipient's game, if that is known
 * @param isSpecified whether the link's revision has a specification
 * @param isWellFormed whether it has one, and the message fits it, so that the values mean what their fields say
 */
public record ServerMessageContext(
        Client client,
        ServerMessage message,
        @Nullable Request request,
        @Nullable Announcement announcement,
        @Nullable Game game,
        boolean isSpecified,
        boolean isWellFormed) {

    /** Returns the JOIN_LOBBY that the message replies to, or null. */
    public @Nullable JoinLobby joinRequest() {
        return request != null && request.message() instanceof JoinLobby join ? join : null;
    }
}
