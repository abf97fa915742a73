package dgmtap.script;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import java.util.List;
import java.util.stream.Stream;

/** Steps and messages that the scripts about accounts and lobbies share. */
public final class LobbySteps {
    private LobbySteps() {}

    /** Lets enough time pass for every connection to reflect what has happened. */
    public static void settle(ScriptedSession session) {
        session.waitMillis(8000);
    }

    /** Waits, and then closes these clients' connections, which shows that the capture lost nothing on them. */
    public static void finish(ScriptedSession session, ScriptedPlayer... clients) {
        session.waitMillis(12_000);
        Stream.of(clients).forEach(client -> client.wire.hangUp());
    }

    /** Returns the true entry for a lobby that Alice made with {@link ScriptedSession#gather}. */
    public static LobbyListing listing(int playerCount) {
        return new LobbyListing(ScriptedSession.LOBBY_ID, "den", playerCount, 4, false, "Alice");
    }

    public static void list(ScriptedPlayer client, LobbyListing... lobbies) {
        client.exchange(new GetLobbyList(), new LobbyList(List.of(lobbies)));
    }

    public static UpdateClientStatus notice(Answers.Status status, int peerId) {
        return new UpdateClientStatus(ScriptedSession.LOBBY_ID, status, peerId, null);
    }

    /** Tells all members that one of them is out of the lobby. */
    public static void remove(ScriptedSession session, ScriptedPlayer member, Answers.Status status) {
        session.members.forEach(each -> each.receiveFromServer(notice(status, member.peerId)));
        session.members.remove(member);
    }

    public static void register(ScriptedPlayer client, String username, Answers.Registration answer) {
        client.exchange(client.registration(username, ScriptedSession.PASSWORD), new UserCreation(answer));
    }

    public static void refuseJoin(ScriptedPlayer client, String password, Answers.Join answer) {
        client.exchange(client.joining(password), JoinedLobby.refusal(ScriptedSession.LOBBY_ID, answer));
    }
}
