package dgmtap.fairness;

import static dgmtap.dgmt.wire.Answers.Status.KICKED;
import static dgmtap.dgmt.wire.Answers.Status.LEFT;
import static dgmtap.fairness.LawfulSession.dgmt;
import static dgmtap.script.LobbySteps.finish;
import static dgmtap.script.LobbySteps.list;
import static dgmtap.script.LobbySteps.listing;
import static dgmtap.script.LobbySteps.refuseJoin;
import static dgmtap.script.LobbySteps.register;
import static dgmtap.script.LobbySteps.remove;
import static dgmtap.script.LobbySteps.settle;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.script.LobbySteps;
import dgmtap.script.ScriptedSession;
import java.util.List;

/** Lawful DGMT sessions about accounts, lobbies and the server's notices. */
final class LobbySessions {
    static final List<LawfulSession> ALL = List.of(
            dgmt("a user is created between two logins", LobbySessions::createUserBetweenLogins),
            dgmt("the list follows joins and leaves", LobbySessions::listEachChange),
            dgmt("the list follows joins and leaves", Revision.V1_1_0_1, LobbySessions::listEachChange),
            dgmt("a seat is freed and taken", LobbySessions::freeSeat),
            dgmt("a leave crosses a kick, and the member comes back", LobbySessions::crossKickAndRejoin),
            dgmt("a lobby closes, and its ID passes on", LobbySessions::reuseLobbyId),
            dgmt("a member leaves and is back before the others are told", LobbySessions::rejoinBeforeNotices),
            dgmt("the server restarts", LobbySessions::restart),
            dgmt("the server is slow", LobbySessions::answerSlowly));

    private LobbySessions() {}

    private static void createUserBetweenLogins(ScriptedSession s) {
        s.bob().greet().exchange(s.alice().login(), new LoginReply(Answers.Authentication.UNKNOWN_USERNAME, ""));
        register(s.alice().greet(), "Alice", Answers.Registration.SUCCESS);
        register(s.bob(), "Alice", Answers.Registration.USERNAME_EXISTS);
        s.bob().exchange(s.alice().login(), s.alice().loggedIn());
        finish(s, s.alice(), s.bob());
    }

    private static void listEachChange(ScriptedSession s) {
        list(s.carol().logIn());
        s.formLobby(s.alice());
        list(s.carol(), listing(1));
        s.bob().logIn().join("");
        list(s.carol(), listing(2));
        settle(s);
        list(s.carol(), listing(2));
        s.bob().leave();
        list(s.carol(), listing(1));
        s.alice().leave();
        list(s.carol());
        finish(s, s.alice(), s.bob(), s.carol());
    }

    private static void freeSeat(ScriptedSession s) {
        s.alice().logIn().create(2, null);
        s.bob().logIn().join("");
        refuseJoin(s.carol().logIn(), "", Answers.Join.LOBBY_FULL);
        settle(s);
        refuseJoin(s.carol(), "", Answers.Join.LOBBY_FULL);
        s.bob().leave();
        s.carol().join("any");
        finish(s, s.alice(), s.bob(), s.carol());
    }

    private static void crossKickAndRejoin(ScriptedSession s) {
        s.formLobby(s.alice(), s.bob(), s.carol());
        s.alice().sendToServer(new KickUserFromLobby(2));
        s.carol().leave();
        s.carol().join("");
        s.carol().sendToServer(new LeaveLobby());
        s.alice().sendToServer(new KickUserFromLobby(2));
        remove(s, s.carol(), KICKED);
        s.carol().join("");
        finish(s, s.alice(), s.bob(), s.carol());
    }

    private static void rejoinBeforeNotices(ScriptedSession s) {
        s.formLobby(s.alice(), s.bob(), s.carol());
        s.members.remove(s.bob());
        s.bob().exchange(new LeaveLobby(), s.bob().departure());
        s.bob().sendToServer(s.bob().joining("")).peerId = 1;
        s.bob().receiveFromServer(s.bob().admission(4));
        s.members.forEach(member -> member.receiveFromServer(s.bob().departure()));
        s.bob().announce();
        finish(s, s.alice(), s.bob(), s.carol());
    }

    private static void reuseLobbyId(ScriptedSession s) {
        s.formLobby(s.alice(), s.bob());
        s.carol().logIn();
        settle(s);
        list(s.carol(), listing(2));
        s.alice().wire.hangUp();
        s.bob().receiveFromServer(LobbySteps.notice(LEFT, 1));
        s.sessionId = s.random.nextLong();
        s.carol().create(2, ScriptedSession.PASSWORD);
        list(s.bob(), new LobbyListing(ScriptedSession.LOBBY_ID, "den", 1, 2, true, "Carol"));
        refuseJoin(s.bob(), "", Answers.Join.WRONG_PASSWORD);
        s.bob().join(ScriptedSession.PASSWORD);
        finish(s, s.bob(), s.carol());
    }

    /** The old connection is never closed, as when the server's host loses power. */
    private static void restart(ScriptedSession s) {
        register(s.alice().greet(), "Alice", Answers.Registration.SUCCESS);
        s.alice().exchange(s.alice().login(), s.alice().loggedIn()).create(4, null);
        settle(s);
        s.sessionId = s.random.nextLong();
        register(s.bob().greet(), "Alice", Answers.Registration.SUCCESS);
        list(s.bob().exchange(s.bob().login(), s.bob().loggedIn()));
        s.bob().create(4, null);
        s.alice().sendToServer(new KeepAlive());
        finish(s, s.bob());
    }

    private static void answerSlowly(ScriptedSession s) {
        s.alice().logIn().sendToServer(new GetLobbyList());
        s.waitMillis(15_000);
        s.alice().receiveFromServer(new LobbyList(List.of()));
        finish(s, s.alice());
    }
}
