package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbySettings;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import org.jspecify.annotations.Nullable;

/** Whether the server let a client into a lobby that is full, or with the wrong password. */
public final class AdmissionCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Announcement announcement = context.announcement();
        JoinLobby join = context.joinRequest();
        if (announcement == null || announcement.recipient() == null || join == null) {
            return;
        }
        Lobby lobby = announcement.lobby();
        int playerCount = announcement.members().size() + 1;
        String admitted = checked.sender() + " let " + checked.recipient() + " into " + lobby.title();
        LobbySettings settings = lobby.settings();
        if (lobby.maxPlayers() > 0 && playerCount > lobby.maxPlayers()) {
            addFinding(
                    checked,
                    settings,
                    admitted + " as player " + playerCount + " of " + lobby.maxPlayers(),
                    Answers.Join.LOBBY_FULL);
        }

        // In 1.1 the creator joins too, and a server may let it in without the password.
        if (settings == null
                || !settings.hasPassword()
                || settings.creator() == context.client()
                || join.password().equals(lobby.password())) {
            return;
        }
        if (join.password().isEmpty()) {
            addFinding(checked, settings, admitted + " without its password", Answers.Join.WRONG_PASSWORD);
        } else if (lobby.password() != null) {
            addFinding(
                    checked,
                    settings,
                    admitted
                            + (lobby.isPasswordDecrypted()
                                    ? " with a wrong password"
                                    : ", which takes another password as well"),
                    Answers.Join.WRONG_PASSWORD);
        }
    }

    private static void addFinding(
            CheckedMessage checked, @Nullable LobbySettings settings, String message, Answers.Join expected) {
        checked.add(checked.finding(DgmtRules.WRONGLY_ADMITTED, "answer", message)
                .about(expected.name())
                .comparing(expected, Answers.Join.SUCCESS)
                .citing(settings == null ? null : settings.request()));
    }
}
