package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.field.Value;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;

/** Section 3.5: CREATE_LOBBY, and the IDs that a new lobby gets. */
final class LobbyCreationCases {
    private LobbyCreationCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.5 Lobby creation");
        cases.add(
                "create-success",
                "A lobby is created",
                context -> requireEqual(
                        "the answer",
                        Answers.Creation.SUCCESS,
                        context.loggedInClient().createLobby(4, null).answer()));
        cases.add(
                "create-with-password",
                "A lobby with a password is created",
                context -> requireEqual(
                        "the answer",
                        Answers.Creation.SUCCESS,
                        context.loggedInClient()
                                .createLobby(4, ScriptedClient.PASSWORD)
                                .answer()));
        cases.add(
                "create-invalid-password",
                "A password of three letters is answered with INVALID_PASSWORD",
                context -> requireEqual(
                        "the answer",
                        Answers.Creation.INVALID_PASSWORD,
                        context.loggedInClient().createLobby(4, "abc").answer()));
        cases.add(
                "create-no-players",
                "A lobby for nobody is answered with INVALID_PLAYER_COUNT",
                Revision::isCurrent,
                context -> warnOnFailure(() -> requireEqual(
                        "the answer",
                        Answers.Creation.INVALID_PLAYER_COUNT,
                        context.loggedInClient().createLobby(0, null).answer())));
        cases.add("create-twice", "A creator gets no second lobby", Revision::isCurrent, context -> {
            ScriptedClient creator = context.lobbyCreator();
            creator.connection().send(creator.createLobbyRequest(context.randomName(), 4, null));
            creator.expectNoSuccess(LobbyCreation.class);
        });
        cases.add("create-unique-id", "Two lobbies have different IDs", context -> {
            long first = context.lobbyCreator().lobbyId();
            require(context.lobbyCreator().lobbyId() != first, "two lobby IDs", first + " twice");
        });
        cases.add("create-session-id", "Session IDs cannot be predicted from each other", context -> {
            long first = context.lobbyCreator().sessionId();
            long second = context.lobbyCreator().sessionId();
            require(
                    first - second > 1000 || first - second < -1000,
                    "unrelated session IDs",
                    new Value.Id(first).display() + " and " + new Value.Id(second).display());
        });
    }
}
