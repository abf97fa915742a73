package dgmtap.reference.dgmt.probe;

import static dgmtap.reference.dgmt.probe.Verdict.advise;
import static dgmtap.reference.dgmt.probe.Verdict.given;
import static dgmtap.reference.dgmt.probe.Verdict.require;
import static dgmtap.reference.dgmt.probe.Verdict.requireEqual;
import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.field.Value;
import dgmtap.probe.Outcome;
import java.util.List;
import java.util.Set;

/** Creating, listing and joining lobbies, and the notices of that. */
final class LobbyCases {
    private LobbyCases() {}

    static void addTo(List<Case<Trial>> cases) {
        creation(new Case.Section<>("3.5 Lobby creation", cases));
        admission(new Case.Section<>("3.7 Joining a lobby", cases));
        refusals(new Case.Section<>("3.7 Joining a lobby", cases));
        // After joining, which one of these needs.
        list(new Case.Section<>("3.6 Lobby list", cases));
        notices(new Case.Section<>("3.10 Lobby status", cases));
    }

    private static void creation(Case.Section<Trial> cases) {
        cases.add(
                "create-success",
                "A lobby is created",
                t -> requireEqual(
                        "the answer",
                        Answers.Creation.SUCCESS,
                        t.user().create(4, null).answer()));
        cases.add(
                "create-with-password",
                "A lobby with a password is created",
                t -> requireEqual(
                        "the answer",
                        Answers.Creation.SUCCESS,
                        t.user().create(4, Client.PASSWORD).answer()));
        cases.add(
                "create-invalid-password",
                "A password of three letters is answered with INVALID_PASSWORD",
                t -> requireEqual(
                        "the answer",
                        Answers.Creation.INVALID_PASSWORD,
                        t.user().create(4, "abc").answer()));
        cases.add(
                "create-no-players",
                "A lobby for nobody is answered with INVALID_PLAYER_COUNT",
                Revision::isCurrent,
                t -> advise(() -> requireEqual(
                        "the answer",
                        Answers.Creation.INVALID_PLAYER_COUNT,
                        t.user().create(0, null).answer())));
        cases.add("create-twice", "A creator gets no second lobby", Revision::isCurrent, t -> {
            Client host = t.host();
            host.line.send(host.creation(t.freshName(), 4, null));
            host.expectNoSuccess(LobbyCreation.class);
        });
        cases.add("create-unique-id", "Two lobbies have different IDs", t -> {
            long first = t.host().lobbyId;
            require(t.host().lobbyId != first, "two lobby IDs", first + " twice");
        });
        cases.add("create-session-id", "Session IDs cannot be predicted from each other", t -> {
            long first = t.host().sessionId;
            long second = t.host().sessionId;
            require(
                    first - second > 1000 || first - second < -1000,
                    "unrelated session IDs",
                    new Value.Id(first).display() + " and " + new Value.Id(second).display());
        });
    }

    private static void list(Case.Section<Trial> cases) {
        cases.add("list-shows-lobby", "The list gives a lobby's name, size, protection and creator", t -> {
            Client host = t.host(3, Client.PASSWORD);
            LobbyListing listing = listing(t.user(), host);
            requireEqual("the creator", host.displayName(), listing.creator());
            requireEqual("password_protected", true, listing.hasPassword());
            if (t.revision != Revision.V1_1_0_0) {
                requireEqual("the name", host.username, listing.name());
                requireEqual("the allowed count", 3, listing.maxPlayers());
            }
        });
        cases.add("list-counts-players", "The list counts those who have joined", t -> {
            Client host = t.lobby(2).get(0);
            requireEqual("the player count", 2, listing(t.user(), host).playerCount());
        });
        cases.add("list-before-login", "Before a login there is no list", t -> {
            t.host();
            Client client = t.greeted();
            client.line.send(new GetLobbyList());
            client.line.expectNo(
                    LobbyList.class, "list of lobbies", list -> !list.lobbies().isEmpty());
        });
        cases.add("list-forgets-lobby", "A lobby that everyone has disconnected from is not listed", t -> {
            Client host = t.host();
            Client reader = t.user();
            host.line.close();
            t.stage.pause(Line.QUIET);
            advise(() -> require(
                    reader.lobbies().stream()
                            .noneMatch(lobby -> lobby.lobbyId() == host.lobbyId
                                    && lobby.creator().equals(host.displayName())),
                    "a list without lobby " + host.lobbyId,
                    "it is still there"));
        });
    }

    private static LobbyListing listing(Client reader, Client host) {
        return reader.lobbies().stream()
                .filter(lobby -> lobby.lobbyId() == host.lobbyId)
                .findFirst()
                .orElseThrow(
                        () -> new Verdict(Outcome.FAILED, "lobby " + host.lobbyId + " in the list", "it is not there"));
    }

    /** What the creator is told shows whether the fields after the address were found. */
    static void joinIsReadRightly(Trial t, Revision layout) {
        Client host = t.host();
        Client joiner = t.user();
        joiner.joinLayout = () -> layout;
        joiner.joined(host.lobbyId, "");
        requireEqual(
                "the announced port",
                joiner.port,
                requireNonNull(host.expectNotice(Answers.Status.JOINED, joiner).joiner())
                        .endpoint()
                        .port());
    }

    private static void admission(Case.Section<Trial> cases) {
        cases.add(
                "join-address-field",
                "JOIN_LOBBY is read with its IP Address field",
                revision -> revision == Revision.V1_2_0_4,
                t -> joinIsReadRightly(t, t.revision));
        cases.add("join-success", "A joiner is told the lobby's session ID, name and creator", t -> {
            Client host = t.host();
            JoinedLobby answer = t.user().joined(host.lobbyId, "");
            requireEqual("the session ID", host.sessionId, answer.sessionId());
            if (!t.revision.isLegacy()) {
                requireEqual("the lobby ID", host.lobbyId, answer.lobbyId());
                requireEqual("the name", host.username, answer.name());
                requireEqual("the creator's peer ID", host.peerId, answer.creatorId());
            }
        });
        cases.add("join-lists-members", "A joiner is told each member's name, port and key", t -> {
            List<Client> members = t.lobby(2);
            List<PeerInfo> listed =
                    given(() -> t.user().joined(members.get(0).lobbyId, "")).clients();
            members.forEach(member -> member.requireDescribedBy(listed.stream()
                    .filter(info -> info.peerId() == member.peerId)
                    .findFirst()
                    .orElseThrow(() -> new Verdict(
                            Outcome.FAILED, "peer " + member.peerId + " in the client list", "it is not there"))));
        });
        cases.add("join-unique-id", "Members have different peer IDs", t -> requireOwnIds(t.lobby(3)));
        cases.add("join-with-password", "The right password lets a user in", t -> {
            Client host = t.host(4, Client.PASSWORD);
            t.user().joined(host.lobbyId, Client.PASSWORD);
        });
    }

    static void requireOwnIds(List<Client> members) {
        List<Integer> ids = members.stream().map(member -> member.peerId).toList();
        require(Set.copyOf(ids).size() == ids.size(), "a peer ID for each member", ids.toString());
    }

    private static void refusals(Case.Section<Trial> cases) {
        cases.add("join-wrong-password", "A wrong password is answered with WRONG_PASSWORD", t -> {
            Client host = t.host(4, Client.PASSWORD);
            requireEqual(
                    "the answer",
                    Answers.Join.WRONG_PASSWORD,
                    t.user().join(host.lobbyId, Client.WRONG_PASSWORD).answer());
        });
        cases.add(
                "join-full",
                "One too many is answered with LOBBY_FULL",
                revision -> revision != Revision.V1_1_0_0,
                t -> {
                    Client host = t.host(2, null);
                    t.member(host);
                    requireEqual(
                            "the answer",
                            Answers.Join.LOBBY_FULL,
                            t.user().join(host.lobbyId, "").answer());
                });
        cases.add("join-unknown-lobby", "A lobby that does not exist is answered with UNKNOWN_ERROR", t -> {
            JoinedLobby answer = t.user().join(0x7FFF_FFF0, "");
            require(answer.isRefusal(), "a refusal", answer.summary());
            advise(() -> requireEqual("the answer", Answers.Join.UNKNOWN_ERROR, answer.answer()));
        });
        cases.add("join-twice", "A member of one lobby is not let into another", Revision::isCurrent, t -> {
            Client host = t.host();
            Client member = t.member(host);
            member.askToJoin(t.host().lobbyId, "");
            member.expectNoSuccess(JoinedLobby.class);
            // The server may drop it for that. One that it keeps has not been told that it is out.
            if (!member.line.hasEnded()) {
                advise(() -> host.line.expectNo(
                        UpdateClientStatus.class,
                        "notice that it has left the first lobby",
                        notice -> notice.joiner() == null));
            }
        });
    }

    private static void notices(Case.Section<Trial> cases) {
        cases.add("notice-join", "Every member hears of a join, with the joiner's name, port and key", t -> {
            List<Client> members = t.lobby(3);
            Client joiner = members.get(2);
            members.subList(0, 2)
                    .forEach(member -> joiner.requireDescribedBy(requireNonNull(
                            member.expectNotice(Answers.Status.JOINED, joiner).joiner())));
        });
        cases.add("notice-only-members", "Nobody outside the lobby hears of a join", t -> {
            List<Client> outsiders = List.of(t.user(), t.host());
            String joiner = t.lobby(2).get(1).displayName();
            outsiders.forEach(outsider -> outsider.line.expectNo(
                    UpdateClientStatus.class,
                    "notice",
                    notice -> notice.joiner() != null
                            && notice.joiner().displayName().equals(joiner)));
        });
        cases.add("notice-disconnect", "The others hear that a member who disconnects has left", t -> {
            List<Client> members = t.lobby(2);
            members.get(1).line.close();
            advise(() -> members.get(0).expectNotice(Answers.Status.LEFT, members.get(1)));
        });
    }
}
