package dgmtap.scene;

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
    public static void settle(Scene scene) {
        scene.waitMillis(8000);
    }

    /** Waits, and then closes these clients' connections, which shows that the capture lost nothing on them. */
    public static void finish(Scene scene, Actor... clients) {
        scene.waitMillis(12_000);
        Stream.of(clients).forEach(client -> client.wire.hangUp());
    }

    /** Returns the true entry for a lobby that Alice made with {@link Scene#gather}. */
    public static LobbyListing listing(int playerCount) {
        return new LobbyListing(Scene.LOBBY_ID, "den", playerCount, 4, false, "Alice");
    }

    public static void list(Actor client, LobbyListing... lobbies) {
        client.ask(new GetLobbyList(), new LobbyList(List.of(lobbies)));
    }

    public static UpdateClientStatus notice(Answers.Status status, int peerId) {
        return new UpdateClientStatus(Scene.LOBBY_ID, status, peerId, null);
    }

    /** Tells all members that one of them is out of the lobby. */
    public static void remove(Scene scene, Actor member, Answers.Status status) {
        scene.members.forEach(each -> each.hear(notice(status, member.peerId)));
        scene.members.remove(member);
    }

    public static void register(Actor client, String username, Answers.Registration answer) {
        client.ask(client.registration(username, Scene.PASSWORD), new UserCreation(answer));
    }

    public static void refuseJoin(Actor client, String password, Answers.Join answer) {
        client.ask(client.joining(password), JoinedLobby.refusal(Scene.LOBBY_ID, answer));
    }
}
