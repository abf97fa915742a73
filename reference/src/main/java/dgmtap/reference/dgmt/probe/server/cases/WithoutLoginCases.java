package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.probe.CaseList;
import dgmtap.probe.NotPassedException;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;

/** Sections 3.5 and 3.7: a client that has not logged in may neither create nor join a lobby. */
final class WithoutLoginCases {
    private WithoutLoginCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.5, 3.7 Requests without a login");
        cases.add("create-before-login", "Before a login, the answer is NOT_ENOUGH_RIGHTS", context -> {
            ScriptedClient client = requireCannotCreateLobby(context.greetedClient());
            warnOnFailure(() -> requireEqual(
                    "the answer",
                    Answers.Creation.NOT_ENOUGH_RIGHTS,
                    client.connection().expect(LobbyCreation.class).answer()));
        });
        cases.add("join-before-login", "Before a login nobody is let in", context -> {
            ScriptedClient creator = context.lobbyCreator();
            ScriptedClient client = context.greetedClient();
            client.sendJoin(creator.lobbyId(), "");
            client.expectNoSuccess(JoinedLobby.class);
        });
        cases.add("create-after-bad-password", "A login that was refused gives no rights", context -> {
            given(() -> requireCannotCreateLobby(context.greetedClient()));
            ScriptedClient client = context.registeredClient();
            if (!given(() -> client.logIn(client.username(), ScriptedClient.WRONG_PASSWORD))
                    .isRefusal()) {
                throw NotPassedException.notRun("the wrong password was accepted");
            }
            requireCannotCreateLobby(client);
        });
    }

    private static ScriptedClient requireCannotCreateLobby(ScriptedClient client) {
        client.connection().send(client.createLobbyRequest(client.username(), 4, null));
        client.expectNoSuccess(LobbyCreation.class);
        return client;
    }
}
