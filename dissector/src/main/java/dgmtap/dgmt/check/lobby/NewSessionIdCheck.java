package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.LobbyRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.SessionIdLog;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.field.Value;
import dgmtap.finding.Evidence;
import dgmtap.stream.Endpoint;
import org.jspecify.annotations.Nullable;

/** Whether the session ID of a new lobby could have been predicted. */
public final class NewSessionIdCheck implements ServerMessageCheck {
    private static final long SMALL_ID_LIMIT = 1L << 32;

    private final SessionIdLog earlier;

    private record Problem(String text, @Nullable Evidence evidence) {}

    public NewSessionIdCheck(SessionIdLog earlier) {
        this.earlier = earlier;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        if (!(context.message() instanceof LobbyCreation creation) || creation.isRefusal() || !context.isWellFormed()) {
            return;
        }
        Problem problem = problemOf(context.client().server(), creation);
        if (problem != null) {
            String id = new Value.Id(creation.sessionId()).display();
            String message = checked.sender() + " gives lobby " + creation.lobbyId() + " the session ID " + id
                    + ", which " + problem.text;
            checked.addFinding(
                    LobbyRules.SESSION_ID_PREDICTABLE, "session_id", message, "8 random bytes", id, problem.evidence);
        }
    }

    private @Nullable Problem problemOf(Endpoint server, LobbyCreation creation) {
        long id = creation.sessionId();
        SessionIdLog.Entry same = earlier.find(server, id);
        SessionIdLog.Entry previous = earlier.find(server, id - 1);
        if (id == 0) {
            return new Problem("is zero", null);
        } else if (id == creation.lobbyId()) {
            return new Problem("is its lobby ID", null);
        } else if (same != null) {
            return new Problem(
                    "it gave to lobby " + same.lobbyId() + " in "
                            + same.moment().packetName(),
                    same.source());
        } else if (previous != null && ((id > 0 && id < SMALL_ID_LIMIT) || earlier.find(server, id - 2) != null)) {
            return new Problem("counts on from the one in " + previous.moment().packetName(), previous.source());
        }
        return null;
    }
}
