package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.given;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.util.List;

/** Sections 3.8 and 3.9: LEAVE_LOBBY and KICK_USER_FROM_LOBBY. */
final class LeaveAndKickCases {
    private LeaveAndKickCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.8 Leaving a lobby");
        addLeaving(cases);
        cases.beginSection("3.9 Kicking");
        addKicking(cases);
    }

    private static void addLeaving(CaseList<Revision, ServerCaseContext> cases) {
        cases.add("leave-notices", "Everyone hears of a leave, the leaver too", context -> {
            List<ScriptedClient> members = context.lobbyMembers(3);
            members.get(1).connection().send(new LeaveLobby());
            members.forEach(member -> member.expectStatusUpdate(Answers.Status.LEFT, members.get(1)));
        });
        cases.add("leave-and-return", "Whoever has left may join again", context -> {
            ScriptedClient creator = context.lobbyCreator(2, null);
            ScriptedClient member = context.joinedMember(creator);
            leave(member, creator);
            member.joinOrFail(creator.lobbyId(), "");
        });
        cases.add("leave-unique-id", "Whoever joins after a leave gets a peer ID that is free", context -> {
            List<ScriptedClient> members = context.lobbyMembers(3);
            ScriptedClient creator = members.get(0);
            leave(members.get(1), creator);
            JoinLobbyCases.requireDistinctPeerIds(List.of(creator, members.get(2), context.joinedMember(creator)));
        });
        cases.add("leave-and-load-anew", "Whoever has left a game has not loaded the next", context -> {
            given(() -> requireWaiting(context.loadingMembers(2).get(0)));
            List<ScriptedClient> players = context.playingMembers(2);
            ScriptedClient returning = players.get(1);
            leave(returning, players.get(0));
            ScriptedClient creator = context.lobbyCreator();
            given(() -> returning.joinOrFail(creator.lobbyId(), ""));
            given(() -> context.startGame(List.of(creator, returning)));
            requireWaiting(creator);
        });
    }

    private static void addKicking(CaseList<Revision, ServerCaseContext> cases) {
        cases.add("kick-notices", "Everyone hears of a kick, the kicked one too", context -> {
            List<ScriptedClient> members = context.lobbyMembers(3);
            members.get(0)
                    .connection()
                    .send(new KickUserFromLobby(members.get(1).peerId()));
            members.forEach(member -> member.expectStatusUpdate(Answers.Status.KICKED, members.get(1)));
        });
        cases.add("kick-only-creator", "Only the creator kicks", context -> {
            List<ScriptedClient> members = context.lobbyMembers(3);
            members.get(1)
                    .connection()
                    .send(new KickUserFromLobby(members.get(2).peerId()));
            members.get(0)
                    .connection()
                    .expectNo(
                            UpdateClientStatus.class,
                            "notice of a kick",
                            update -> update.status() == Answers.Status.KICKED);
            // The silence proves nothing unless a creator can kick on this server.
            List<ScriptedClient> control = context.lobbyMembers(3);
            control.get(0)
                    .connection()
                    .send(new KickUserFromLobby(control.get(2).peerId()));
            given(() -> control.get(0).expectStatusUpdate(Answers.Status.KICKED, control.get(2)));
        });
    }

    /** Reports that one player has loaded, and fails the case if the game begins without the others. */
    private static ScriptedClient requireWaiting(ScriptedClient firstToLoad) {
        firstToLoad.connection().send(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        firstToLoad.connection().expectNo(BeginGame.class, "BEGIN_GAME", any -> true);
        return firstToLoad;
    }

    /** Makes a member leave, as a precondition, and waits until the creator has been told. */
    private static void leave(ScriptedClient member, ScriptedClient creator) {
        member.connection().send(new LeaveLobby());
        given(() -> creator.expectStatusUpdate(Answers.Status.LEFT, member));
    }
}
