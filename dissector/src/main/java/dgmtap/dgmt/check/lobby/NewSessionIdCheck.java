package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.LobbyRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.SessionIdLog;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.field.Value;
import dgmtap.stream.Endpoint;
import org.jspecify.annotations.Nullable;

/** Whether the session ID of a new lobby could have been predicted. */
public final class NewSessionIdCheck implements ServerMessageCheck {
    private static final long SMALL_ID_LIMIT = 1L << 32;

    private final SessionIdLog earlier;

    public NewSessionIdCheck(SessionIdLog earlier) {
        this.earlier = earlier;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        if (!(context.message() instanceof LobbyCreation creation) || creation.isRefusal() || !context.isWellFormed()) {
            return;
        }
        String problem = problemOf(context.client().server(), creation);
        if (problem != null) {
            String id = new Value.Id(creation.sessionId()).display();
            String message = checked.sender() + " gives lobby " + creation.lobbyId() + " the session ID " + id
                    + ", which " + problem;
            checked.addFinding(LobbyRules.SESSION_ID_PREDICTABLE, "session_id", message, "8 random bytes", id);
        }
    }

    private @Nullable String problemOf(Endpoint server, LobbyCreation creation) {
        long id = creation.sessionId();
        SessionIdLog.Entry same = earlier.find(server, id);
        SessionIdLog.Entry previous = earlier.find(server, id - 1);
        if (id == 0) {
            return "is zero";
        } else if (id == creation.lobbyId()) {
            return "is its lobby ID";
        } else if (same != null) {
            return "it gave to lobby " + same.lobbyId() + " in " + same.moment().packetName();
        } else if (previous != null && ((id > 0 && id < SMALL_ID_LIMIT) || earlier.find(server, id - 2) != null)) {
            return "counts on from the one in " + previous.moment().packetName();
        }
        return null;
    }
}
