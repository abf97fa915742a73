package dgmtap.reference.dgmt.probe;

import static dgmtap.reference.dgmt.probe.Verdict.advise;
import static dgmtap.reference.dgmt.probe.Verdict.given;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import java.util.List;
import java.util.stream.IntStream;

/** Leaving, kicking and ending a game. A server that plays well enough without them may die of their messages. */
final class PartingCases {
    private PartingCases() {}

    static void addTo(List<Case<Trial>> cases) {
        leaving(new Case.Section<>("3.8 Leaving a lobby", cases));
        kicks(new Case.Section<>("3.9 Kicking", cases));
        results(new Case.Section<>("3.15 End of a game", cases));
    }

    private static void leaving(Case.Section<Trial> cases) {
        cases.add("leave-notices", "Everyone hears of a leave, the leaver too", t -> {
            List<Client> members = t.lobby(3);
            members.get(1).line.send(new LeaveLobby());
            members.forEach(member -> member.expectNotice(Answers.Status.LEFT, members.get(1)));
        });
        cases.add("leave-and-return", "Whoever has left may join again", t -> {
            Client host = t.host(2, null);
            Client member = t.member(host);
            leave(member, host);
            member.joined(host.lobbyId, "");
        });
        cases.add("leave-unique-id", "Whoever joins after a leave gets a peer ID that is free", t -> {
            List<Client> members = t.lobby(3);
            Client host = members.get(0);
            leave(members.get(1), host);
            LobbyCases.requireOwnIds(List.of(host, members.get(2), t.member(host)));
        });
        cases.add("leave-and-load-anew", "Whoever has left a game has not loaded the next", t -> {
            given(() -> requireWaiting(t.loading(2).get(0)));
            List<Client> players = t.playing(2);
            Client veteran = players.get(1);
            leave(veteran, players.get(0));
            Client host = t.host();
            given(() -> veteran.joined(host.lobbyId, ""));
            given(() -> t.start(List.of(host, veteran)));
            requireWaiting(host);
        });
    }

    private static Client requireWaiting(Client firstToLoad) {
        firstToLoad.line.send(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        firstToLoad.line.expectNo(BeginGame.class, "BEGIN_GAME", any -> true);
        return firstToLoad;
    }

    private static void leave(Client member, Client host) {
        member.line.send(new LeaveLobby());
        given(() -> host.expectNotice(Answers.Status.LEFT, member));
    }

    private static void kicks(Case.Section<Trial> cases) {
        cases.add("kick-notices", "Everyone hears of a kick, the kicked one too", t -> {
            List<Client> members = t.lobby(3);
            members.get(0).line.send(new KickUserFromLobby(members.get(1).peerId));
            members.forEach(member -> member.expectNotice(Answers.Status.KICKED, members.get(1)));
        });
        cases.add("kick-only-creator", "Only the creator kicks", t -> {
            List<Client> members = t.lobby(3);
            members.get(1).line.send(new KickUserFromLobby(members.get(2).peerId));
            members.get(0)
                    .line
                    .expectNo(
                            UpdateClientStatus.class,
                            "notice of a kick",
                            notice -> notice.status() == Answers.Status.KICKED);
            // That says nothing of a server on which nobody can kick.
            List<Client> control = t.lobby(3);
            control.get(0).line.send(new KickUserFromLobby(control.get(2).peerId));
            given(() -> control.get(0).expectNotice(Answers.Status.KICKED, control.get(2)));
        });
    }

    private static void results(Case.Section<Trial> cases) {
        cases.add("end-accepted", "A client that has reported its results is still served", t -> {
            List<Client> players = t.playing(2);
            GameEnd results = new GameEnd(IntStream.range(0, 2)
                    .mapToObj(i -> new PlayerResult(players.get(i).peerId, i + 1, 0))
                    .toList());
            players.forEach(player -> player.line.send(results));
            advise(players.get(0)::lobbies);
        });
    }
}
