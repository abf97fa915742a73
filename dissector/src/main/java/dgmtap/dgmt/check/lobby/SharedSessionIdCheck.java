package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.SessionIdLog;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import java.util.function.BooleanSupplier;

/** Whether a joiner is given the same session ID as the members who are already there. */
public final class SharedSessionIdCheck implements ServerMessageCheck {
    private final SessionIdLog sessionIds;

    public SharedSessionIdCheck(SessionIdLog sessionIds) {
        this.sessionIds = sessionIds;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Announcement announcement = context.announcement();
        if (context.message() instanceof JoinedLobby joined
                && announcement != null
                && joined.sessionId() != announcement.lobby().sessionId()) {
            Lobby lobby = announcement.lobby();
            String message = checked.sender() + " gives " + checked.recipient()
                    + " another session ID than the other members of " + announcement.titleBefore();
            String cause = joined.sessionId() == Long.reverseBytes(lobby.sessionId()) ? ": its bytes are reversed" : "";
            Finding finding = checked.finding(DgmtRules.SESSION_ID, "session_id", message + cause)
                    .comparing(new Value.Id(lobby.sessionId()).display(), new Value.Id(joined.sessionId()).display())
                    .citing(lobby.sessionSource());
            // The creator's link may lag, and go on to show a new lobby with the same ID and this session ID.
            BooleanSupplier isNewLobby = () -> {
                SessionIdLog.Entry entry = sessionIds.find(context.client().server(), joined.sessionId());
                return entry != null
                        && entry.lobbyId() == lobby.id()
                        && !checked.moment().isLaterThan(entry.moment(), ServerActivity.MAX_LAG);
            };
            checked.steps().atConclusion(isNewLobby, report -> {
                if (!isNewLobby.getAsBoolean()) {
                    checked.add(finding);
                }
            });
        }
    }
}
