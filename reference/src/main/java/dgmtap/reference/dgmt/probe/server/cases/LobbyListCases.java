package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.probe.CaseList;
import dgmtap.probe.NotPassedException;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;

/** Section 3.6: GET_LOBBY_LIST, and what the list says about each lobby. */
final class LobbyListCases {
    private LobbyListCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.6 Lobby list");
        cases.add("list-shows-lobby", "The list gives a lobby's name, size, protection and creator", context -> {
            ScriptedClient creator = context.lobbyCreator(3, ScriptedClient.PASSWORD);
            LobbyListing listing = listing(context.loggedInClient(), creator);
            requireEqual("the creator", creator.displayName(), listing.creator());
            requireEqual("password_protected", true, listing.hasPassword());
            if (context.revision() != Revision.V1_1_0_0) {
                requireEqual("the name", creator.username(), listing.name());
                requireEqual("the allowed count", 3, listing.maxPlayers());
            }
        });
        cases.add("list-counts-players", "The list counts those who have joined", context -> {
            ScriptedClient creator = context.lobbyMembers(2).get(0);
            requireEqual(
                    "the player count",
                    2,
                    listing(context.loggedInClient(), creator).playerCount());
        });
        cases.add("list-before-login", "Before a login there is no list", context -> {
            context.lobbyCreator();
            ScriptedClient client = context.greetedClient();
            client.connection().send(new GetLobbyList());
            client.connection()
                    .expectNo(
                            LobbyList.class,
                            "list of lobbies",
                            list -> !list.lobbies().isEmpty());
        });
        cases.add("list-forgets-lobby", "A lobby that everyone has disconnected from is not listed", context -> {
            ScriptedClient creator = context.lobbyCreator();
            ScriptedClient reader = context.loggedInClient();
            creator.connection().close();
            context.pause(ScriptedConnection.QUIET_PERIOD);
            warnOnFailure(() -> require(
                    reader.listLobbies().stream()
                            .noneMatch(lobby -> lobby.lobbyId() == creator.lobbyId()
                                    && lobby.creator().equals(creator.displayName())),
                    "a list without lobby " + creator.lobbyId(),
                    "it is still there"));
        });
    }

    /**
     * Requests the list as {@code reader}, and returns the entry of the creator's lobby. Fails the case if there is
     * none.
     */
    private static LobbyListing listing(ScriptedClient reader, ScriptedClient creator) {
        return reader.listLobbies().stream()
                .filter(lobby -> lobby.lobbyId() == creator.lobbyId())
                .findFirst()
                .orElseThrow(() ->
                        NotPassedException.failed("lobby " + creator.lobbyId() + " in the list", "it is not there"));
    }
}
