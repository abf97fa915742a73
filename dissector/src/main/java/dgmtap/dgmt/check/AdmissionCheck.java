package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import org.jspecify.annotations.Nullable;

/** Whether the server was right to let a client into a lobby. */
final class AdmissionCheck {
    private AdmissionCheck() {}

    /** A refusal may be about a lobby that does not exist, so only a success must repeat the ID. */
    static void checkEcho(Exhibit exhibit, JoinedLobby joined, @Nullable JoinLobby join) {
        if (join != null
                && !joined.isRefusal()
                && !exhibit.revision().isLegacy()
                && join.lobbyId() != joined.lobbyId()) {
            String message = exhibit.title() + " names lobby " + joined.lobbyId() + ", but " + exhibit.recipient()
                    + " asked for lobby " + join.lobbyId();
            exhibit.accuse(DgmtRules.REPLY_MISMATCH, "lobby_id", message, join.lobbyId(), joined.lobbyId());
        }
    }

    static void check(Exhibit exhibit, Lobby lobby, JoinLobby join, int playerCount) {
        String admitted = exhibit.sender() + " let " + exhibit.recipient() + " into " + lobby.title();
        if (lobby.maxPlayers > 0 && playerCount > lobby.maxPlayers) {
            accuse(
                    exhibit,
                    admitted + " as player " + playerCount + " of " + lobby.maxPlayers,
                    Answers.Join.LOBBY_FULL);
        }
        if (!lobby.hasPassword) {
            return;
        }
        if (lobby.password == null && !join.password().isEmpty()) {
            lobby.password = join.password();
        } else if (lobby.password != null && !lobby.password.equals(join.password())) {
            accuse(exhibit, admitted + ", which takes another password as well", Answers.Join.WRONG_PASSWORD);
        }
    }

    private static void accuse(Exhibit exhibit, String message, Answers.Join due) {
        exhibit.add(exhibit.finding(DgmtRules.WRONGLY_ADMITTED, "answer", message)
                .about(due.name())
                .comparing(due, Answers.Join.SUCCESS));
    }
}
