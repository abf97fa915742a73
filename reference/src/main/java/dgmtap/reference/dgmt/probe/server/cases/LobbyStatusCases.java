package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.warnOnFailure;
import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.util.List;

/** Section 3.10: who gets UPDATE_CLIENT_STATUS when a member joins or disconnects. */
final class LobbyStatusCases {
    private LobbyStatusCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.10 Lobby status");
        cases.add("notice-join", "Every member hears of a join, with the joiner's name, port and key", context -> {
            List<ScriptedClient> members = context.lobbyMembers(3);
            ScriptedClient joiner = members.get(2);
            members.subList(0, 2)
                    .forEach(member -> joiner.requireDescribedBy(
                            requireNonNull(member.expectStatusUpdate(Answers.Status.JOINED, joiner)
                                    .joiner())));
        });
        cases.add("notice-only-members", "Nobody outside the lobby hears of a join", context -> {
            List<ScriptedClient> outsiders = List.of(context.loggedInClient(), context.lobbyCreator());
            String joiner = context.lobbyMembers(2).get(1).displayName();
            outsiders.forEach(outsider -> outsider.connection()
                    .expectNo(
                            UpdateClientStatus.class,
                            "notice",
                            update -> update.joiner() != null
                                    && update.joiner().displayName().equals(joiner)));
        });
        cases.add("notice-disconnect", "The others hear that a member who disconnects has left", context -> {
            List<ScriptedClient> members = context.lobbyMembers(2);
            members.get(1).connection().close();
            warnOnFailure(() -> members.get(0).expectStatusUpdate(Answers.Status.LEFT, members.get(1)));
        });
    }
}
