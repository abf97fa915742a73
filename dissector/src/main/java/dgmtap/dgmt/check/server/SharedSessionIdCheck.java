package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.field.Value;

/** Whether a joiner is given the same session ID as the members who are already there. */
public final class SharedSessionIdCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Announcement announcement = context.announcement();
        if (context.message() instanceof JoinedLobby joined
                && announcement != null
                && joined.sessionId() != announcement.lobby().sessionId()) {
            Lobby lobby = announcement.lobby();
            String message = checked.sender() + " gives " + checked.recipient()
                    + " another session ID than the other members of " + announcement.titleBefore();
            checked.addFinding(
                    DgmtRules.SESSION_ID,
                    "session_id",
                    message,
                    new Value.Id(lobby.sessionId()).display(),
                    new Value.Id(joined.sessionId()).display());
        }
    }
}
