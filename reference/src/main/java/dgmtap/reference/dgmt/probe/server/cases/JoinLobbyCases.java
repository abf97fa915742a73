package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.probe.CaseList;
import dgmtap.probe.NotPassedException;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.util.List;
import java.util.Set;

/** Section 3.7: JOIN_LOBBY, what a new member is told, and each reason to refuse it. */
final class JoinLobbyCases {
    private JoinLobbyCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.7 Joining a lobby");
        addAcceptedJoins(cases);
        addRefusedJoins(cases);
    }

    private static void addAcceptedJoins(CaseList<Revision, ServerCaseContext> cases) {
        cases.add(
                "join-address-field",
                "JOIN_LOBBY is read with its IP Address field",
                revision -> revision == Revision.V1_2_0_4,
                context -> context.requireJoinIsRead(context.revision()));
        cases.add("join-success", "A joiner is told the lobby's session ID, name and creator", context -> {
            ScriptedClient creator = context.lobbyCreator();
            JoinedLobby reply = context.loggedInClient().joinOrFail(creator.lobbyId(), "");
            requireEqual("the session ID", creator.sessionId(), reply.sessionId());
            if (!context.revision().isLegacy()) {
                requireEqual("the lobby ID", creator.lobbyId(), reply.lobbyId());
                requireEqual("the name", creator.username(), reply.name());
                requireEqual("the creator's peer ID", creator.peerId(), reply.creatorId());
            }
        });
        cases.add("join-lists-members", "A joiner is told each member's name, port and key", context -> {
            List<ScriptedClient> members = context.lobbyMembers(2);
            List<PeerInfo> listed = given(() ->
                            context.loggedInClient().joinOrFail(members.get(0).lobbyId(), ""))
                    .clients();
            members.forEach(member -> member.requireDescribedBy(listed.stream()
                    .filter(info -> info.peerId() == member.peerId())
                    .findFirst()
                    .orElseThrow(() -> NotPassedException.failed(
                            "peer " + member.peerId() + " in the client list", "it is not there"))));
        });
        cases.add(
                "join-unique-id",
                "Members have different peer IDs",
                context -> requireDistinctPeerIds(context.lobbyMembers(3)));
        cases.add("join-with-password", "The right password lets a user in", context -> {
            ScriptedClient creator = context.lobbyCreator(4, ScriptedClient.PASSWORD);
            context.loggedInClient().joinOrFail(creator.lobbyId(), ScriptedClient.PASSWORD);
        });
    }

    private static void addRefusedJoins(CaseList<Revision, ServerCaseContext> cases) {
        cases.add("join-wrong-password", "A wrong password is answered with WRONG_PASSWORD", context -> {
            ScriptedClient creator = context.lobbyCreator(4, ScriptedClient.PASSWORD);
            requireEqual(
                    "the answer",
                    Answers.Join.WRONG_PASSWORD,
                    context.loggedInClient()
                            .join(creator.lobbyId(), ScriptedClient.WRONG_PASSWORD)
                            .answer());
        });
        cases.add(
                "join-full",
                "One too many is answered with LOBBY_FULL",
                revision -> revision != Revision.V1_1_0_0,
                context -> {
                    ScriptedClient creator = context.lobbyCreator(2, null);
                    context.joinedMember(creator);
                    requireEqual(
                            "the answer",
                            Answers.Join.LOBBY_FULL,
                            context.loggedInClient().join(creator.lobbyId(), "").answer());
                });
        cases.add("join-unknown-lobby", "A lobby that does not exist is answered with UNKNOWN_ERROR", context -> {
            JoinedLobby reply = context.loggedInClient().join(0x7FFF_FFF0, "");
            require(reply.isRefusal(), "a refusal", reply.summary());
            warnOnFailure(() -> requireEqual("the answer", Answers.Join.UNKNOWN_ERROR, reply.answer()));
        });
        cases.add("join-twice", "A member of one lobby is not let into another", Revision::isCurrent, context -> {
            ScriptedClient creator = context.lobbyCreator();
            ScriptedClient member = context.joinedMember(creator);
            member.sendJoin(context.lobbyCreator().lobbyId(), "");
            member.expectNoSuccess(JoinedLobby.class);
            // The server may disconnect the member for that request. If it does not, the member believes that it is
            // still in the first lobby, so the others should not be told otherwise.
            if (!member.connection().hasEnded()) {
                warnOnFailure(() -> creator.connection()
                        .expectNo(
                                UpdateClientStatus.class,
                                "notice that it has left the first lobby",
                                update -> update.joiner() == null));
            }
        });
    }

    static void requireDistinctPeerIds(List<ScriptedClient> members) {
        List<Integer> ids = members.stream().map(member -> member.peerId()).toList();
        require(Set.copyOf(ids).size() == ids.size(), "a peer ID for each member", ids.toString());
    }
}
