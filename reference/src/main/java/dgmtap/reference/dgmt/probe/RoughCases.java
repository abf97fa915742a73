package dgmtap.reference.dgmt.probe;

import static dgmtap.reference.dgmt.probe.Verdict.advise;
import static dgmtap.reference.dgmt.probe.Verdict.given;
import static dgmtap.reference.dgmt.probe.Verdict.require;
import static dgmtap.reference.dgmt.probe.Verdict.requireEqual;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Framing, keep-alives, and what a faulty client may send: the cases that servers are known to die of. */
final class RoughCases {
    private static final int GUESSES = 20;
    private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofSeconds(35);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(75);

    private RoughCases() {}

    static void addFramingTo(List<Case<Trial>> cases) {
        framing(new Case.Section<>("3 Framing", cases));
        keepAlives(new Case.Section<>("3.2 Keep alive", cases));
    }

    static void addFaultsTo(List<Case<Trial>> cases) {
        strangers(new Case.Section<>("3.5, 3.7 Requests without a login", cases));
        faults(new Case.Section<>("3 Faulty clients", cases));
    }

    private static void framing(Case.Section<Trial> cases) {
        cases.add("frame-split", "A frame may come one byte at a time", t -> {
            Client client = t.connected();
            Bytes hello = client.line.encode(new HelloFromClient(t.revision.version()));
            for (int i = 0; i < hello.size(); i++) {
                client.line.send(hello.slice(i, i + 1), "byte " + i + " of HELLO_FROM_CLIENT");
                t.stage.pause(Duration.ofMillis(20));
            }
            client.welcomed(client.line.expect(HelloFromServer.class));
        });
        cases.add("frame-joined", "Several frames may come together", t -> {
            Line line = t.served().line;
            Bytes request = line.encode(new GetLobbyList());
            line.send(request.concat(request).concat(request), "three GET_LOBBY_LIST in one piece");
            IntStream.rangeClosed(1, 3)
                    .forEach(i -> line.expect(LobbyList.class, "LOBBY_LIST number " + i, any -> true));
        });
        cases.add(
                "frame-unfinished",
                "A client that stops in mid-frame holds up nobody else",
                t -> t.survives(client -> client.line.send(
                        client.line
                                .encode(client.login(client.username, Client.PASSWORD))
                                .first(9),
                        "the first 9 bytes of LOGIN")));
    }

    private static void keepAlives(Case.Section<Trial> cases) {
        cases.add("keep-alive-accepted", "A client that sends a keep-alive is still served", t -> {
            Client client = t.served();
            client.line.send(new KeepAlive());
            client.lobbies();
        });
        cases.addSlow("keep-alive-holds", "Keep-alives alone keep a client connected", t -> {
            Client client = t.served();
            for (int i = 0; i < 2 && !client.line.endsWithin(KEEP_ALIVE_INTERVAL); i++) {
                client.line.send(new KeepAlive());
            }
            client.lobbies();
        });
        cases.addSlow(
                "keep-alive-demanded",
                "A client that is silent for more than 60 s is dropped",
                t -> advise(() -> require(
                        t.user().line.endsWithin(LONGEST_SILENCE),
                        "the connection to be closed",
                        "it is still open after " + LONGEST_SILENCE.toSeconds() + " s")));
    }

    private static void strangers(Case.Section<Trial> cases) {
        cases.add("create-before-login", "Before a login, the answer is NOT_ENOUGH_RIGHTS", t -> {
            Client client = requireNoLobby(t.greeted());
            advise(() -> requireEqual(
                    "the answer",
                    Answers.Creation.NOT_ENOUGH_RIGHTS,
                    client.line.expect(LobbyCreation.class).answer()));
        });
        cases.add("join-before-login", "Before a login nobody is let in", t -> {
            Client host = t.host();
            Client client = t.greeted();
            client.askToJoin(host.lobbyId, "");
            client.expectNoSuccess(JoinedLobby.class);
        });
        cases.add("create-after-bad-password", "A login that was refused gives no rights", t -> {
            given(() -> requireNoLobby(t.greeted()));
            Client client = t.registered();
            if (!given(() -> client.logIn(client.username, Client.WRONG_PASSWORD))
                    .isRefusal()) {
                throw Verdict.unknown("the wrong password was accepted");
            }
            requireNoLobby(client);
        });
    }

    private static Client requireNoLobby(Client client) {
        client.line.send(client.creation(client.username, 4, null));
        client.expectNoSuccess(LobbyCreation.class);
        return client;
    }

    private static void faults(Case.Section<Trial> cases) {
        cases.add(
                "survives-out-of-state",
                "Game messages before a login leave the server up",
                t -> t.survives(client -> Stream.of(
                                new LoadedGame(Answers.Load.SUCCESS, List.of()),
                                new GiveNewPieces(0, 7),
                                new KickUserFromLobby(0),
                                new LeaveLobby())
                        .forEach(client.line::send)));
        cases.add(
                "survives-unknown-type",
                "An unknown type leaves the server up",
                t -> t.survives(client -> client.line.send(Channel.SERVER.frame(Bytes.fromHex("6d0102")))));
        cases.add(
                "survives-undecryptable",
                "A password that does not decrypt leaves the server up, and logs nobody in",
                t -> t.survives(any -> {
                    Client client = t.registered();
                    Bytes login = client.line.encode(client.login(client.username, Client.PASSWORD));
                    client.line.send(
                            login.withBitFlipped(login.size() - 1), "LOGIN with a bit of its ciphertext flipped");
                    client.expectNoSuccess(LoginReply.class);
                }));
        cases.add(
                "survives-malformed",
                "A field that runs past its frame leaves the server up",
                t -> t.survives(client -> client.line.send(Channel.SERVER.frame(Bytes.fromHex("0500000001ff41")))));
        cases.add(
                "survives-short-size",
                "A size smaller than the header leaves the server up",
                t -> t.survives(client -> client.line.send(
                        Channel.SERVER.magic().concat(Bytes.fromHex("0002")), "a header with the size 2")));
        cases.add(
                "survives-wrong-magic",
                "Bytes of another protocol leave the server up",
                t -> t.survives(client -> client.line.send(Bytes.utf8("GET / HTTP/1.0\r\n\r\n"), "an HTTP request")));
        cases.add("login-too-many-tries", "Guessing passwords is answered with TOO_MANY_TRIES", t -> {
            Client client = t.registered();
            advise(() -> require(
                    Stream.generate(() -> client.logIn(client.username, Client.WRONG_PASSWORD)
                                    .answer())
                            .limit(GUESSES)
                            .anyMatch(Answers.Authentication.TOO_MANY_TRIES::equals),
                    "TOO_MANY_TRIES",
                    "none in " + GUESSES + " tries"));
        });
    }
}
