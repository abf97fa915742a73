package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.LobbyRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.state.lobby.LobbySettings;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.finding.Finding;

/** Whether it is true that a joiner's password is wrong, or that the lobby is full. */
public final class JoinRefusalCheck implements ServerMessageCheck {
    private final LobbyIndex lobbies;

    public JoinRefusalCheck(LobbyIndex lobbies) {
        this.lobbies = lobbies;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Request request = context.request();
        JoinLobby join = context.joinRequest();
        Client client = context.client();
        if (!(context.message() instanceof JoinedLobby joined)
                || !joined.isRefusal()
                || request == null
                || join == null
                || !context.isWellFormed()
                || client.hasSentFault()) {
            return;
        }
        // No answer says that a game is running, so a server may give any for that.
        Lobby lobby = lobbies.onServer(client.server(), join.lobbyId()).orElse(null);
        if (lobby == null || lobby.hasStartedGame()) {
            return;
        }
        Witnesses witnesses = new Witnesses(checked, client, lobby);
        String start = checked.sender() + " answers " + joined.answer() + " to " + checked.recipient() + ", but ";
        if (joined.answer() == Answers.Join.WRONG_PASSWORD) {
            checkPassword(checked, witnesses, lobby, join, start);
        } else if (joined.answer() == Answers.Join.LOBBY_FULL && !lobby.mayGainMembers()) {
            witnesses.withOneAfterWaiting(witness -> {
                int count = witnesses.maxMemberCount(request);
                if (count < lobby.maxPlayers()
                        && !lobby.hasStartedGameBy(checked.moment())
                        && isOnlyHolderOfId(lobby, checked)) {
                    String message = start + lobby.title() + " has no more than " + count + " of " + lobby.maxPlayers()
                            + " players";
                    witnesses.report(witness, finding(checked, message, joined.answer()));
                }
            });
        }
    }

    private void checkPassword(CheckedMessage checked, Witnesses witnesses, Lobby lobby, JoinLobby join, String start) {
        LobbySettings settings = lobby.settings();
        if (settings == null || (settings.hasPassword() && !join.password().equals(lobby.password()))) {
            return;
        }
        String message = start
                + (settings.hasPassword()
                        ? "it sent the password of " + lobby.title()
                        : lobby.title() + " has no password");
        witnesses.withOneAfterWaiting(witness -> {
            if (isOnlyHolderOfId(lobby, checked)) {
                witnesses.report(witness, finding(checked, message, Answers.Join.WRONG_PASSWORD));
            }
        });
    }

    /** Whether no other lobby had the same ID at about the time of the message. */
    private boolean isOnlyHolderOfId(Lobby lobby, CheckedMessage checked) {
        return lobbies.withId(lobby.id()).stream()
                .noneMatch(other -> other != lobby && other.wasInUseAround(checked.moment()));
    }

    private static Finding finding(CheckedMessage checked, String message, Answers.Join answer) {
        return checked.finding(LobbyRules.WRONGLY_REFUSED, "answer", message)
                .about(answer.name())
                .comparing(Answers.Join.SUCCESS, answer);
    }
}
