package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.util.List;

/** Sections 3.11 to 3.13: from START_GAME, through LOAD_GAME and LOADED_GAME, to BEGIN_GAME. */
final class GameStartCases {
    private GameStartCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.11 Starting a game");
        addStarting(cases);
        cases.beginSection("3.12, 3.13 Loading and beginning");
        addLoadingAndBeginning(cases);
    }

    private static void addStarting(CaseList<Revision, ServerCaseContext> cases) {
        cases.add("start-answer", "START_GAME is answered with GAME_STARTING", context -> {
            GameStarting reply =
                    context.lobbyMembers(2).get(0).connection().request(new StartGame(), GameStarting.class);
            require(!reply.isRefusal(), "the answer 0", reply.summary());
        });
        cases.add(
                "start-loads-all",
                "Every member is told to load the game",
                context -> context.startGame(context.lobbyMembers(3)));
        cases.add("start-only-creator", "Only the creator starts a game", context -> {
            List<ScriptedClient> members = context.lobbyMembers(2);
            members.get(1).connection().send(new StartGame());
            members.get(0).connection().expectNo(LoadGame.class, "LOAD_GAME", any -> true);
            // The silence proves nothing unless a creator can start a game on this server.
            context.loadingMembers(2);
        });
        cases.add("start-outside-lobby", "A user without a lobby starts none", context -> {
            ScriptedClient client = context.loggedInClient();
            client.connection().send(new StartGame());
            client.connection().expectNo(LoadGame.class, "LOAD_GAME", any -> true);
            // Only a warning, because the specification gives GAME_STARTING no Answer value for a refusal.
            warnOnFailure(() -> client.expectNoSuccess(GameStarting.class));
        });
    }

    private static void addLoadingAndBeginning(CaseList<Revision, ServerCaseContext> cases) {
        cases.add("load-same-pieces", "Everyone gets the same first pieces", context -> {
            List<ScriptedClient> members = context.lobbyMembers(3);
            List<LoadGame> loads = given(() -> context.startGame(members));
            loads.forEach(load -> requireEqual("the pieces", loads.get(0).pieces(), load.pieces()));
        });
        cases.add(
                "begin-all",
                "Once all have loaded, all are told to begin",
                context -> context.beginGame(context.loadingMembers(3)));
        cases.add("begin-waits", "The game does not begin before the last has loaded", context -> {
            List<ScriptedClient> members = context.loadingMembers(3);
            members.subList(0, 2)
                    .forEach(member -> member.connection().send(new LoadedGame(Answers.Load.SUCCESS, List.of())));
            requireNoBeginning(context, members.get(0));
        });
        cases.add("begin-needs-success", "The game does not begin if one cannot reach its peers", context -> {
            List<ScriptedClient> members = context.loadingMembers(2);
            members.get(0).connection().send(new LoadedGame(Answers.Load.SUCCESS, List.of()));
            members.get(1)
                    .connection()
                    .send(new LoadedGame(
                            Answers.Load.PEERS_UNREACHABLE,
                            List.of(members.get(0).peerId())));
            requireNoBeginning(context, members.get(0));
        });
    }

    /**
     * Fails the case if BEGIN_GAME comes. Then begins another game, because the silence proves nothing on a server
     * where no game ever begins.
     */
    private static void requireNoBeginning(ServerCaseContext context, ScriptedClient creator) {
        creator.connection().expectNo(BeginGame.class, "BEGIN_GAME", any -> true);
        context.playingMembers(2);
    }
}
