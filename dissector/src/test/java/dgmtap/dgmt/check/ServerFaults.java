package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.NOBODY;
import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Endpoint;
import java.util.List;
import java.util.stream.LongStream;

/** What a server does wrong. */
final class ServerFaults {
    private static final UserCreation REGISTERED = new UserCreation(Answers.Registration.SUCCESS);

    static final List<Fault> ALL = List.of(
            fault("no-reply", "server", "closed the connection without sending UPDATE_CLIENT_STATUS", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.bob().sendToServer(new LeaveLobby());
                (wrong ? s.bob().wire.back() : s.bob().wire).hangUp();
            }),
            fault("no-reply", "server", "let 10 s pass without sending LOBBY_LIST", (s, wrong) -> {
                s.alice().logIn().sendToServer(new GetLobbyList());
                s.waitMillis(wrong ? 11_000 : 9_000);
                s.alice().wire.hangUp();
            }),
            fault("no-reply", "server", "to tell Alice that Bob joined", (s, wrong) -> {
                s.formLobby(s.alice());
                s.bob().logIn().exchange(s.bob().joining(""), s.bob().admission(4));
                s.waitMillis(20_000);
                if (!wrong) {
                    s.bob().announce();
                }
                s.alice().leave();
            }),
            fault("out-of-state", "server", "LOBBY_LIST from server comes without a request", (s, wrong) -> {
                s.alice().logIn().exchange(wrong ? new KeepAlive() : new GetLobbyList(), new LobbyList(List.of()));
            }),
            fault("out-of-state", "server", "without a successful LOADED_GAME from Alice", (s, wrong) -> {
                s.formLobby(s.alice());
                s.alice().receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of()));
                s.alice()
                        .exchange(
                                new LoadedGame(
                                        wrong ? Answers.Load.PEERS_UNREACHABLE : Answers.Load.SUCCESS, List.of()),
                                new BeginGame());
            }),
            fault("out-of-state", "server", "without a successful LOADED_GAME from Bob", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.members.forEach(member -> member.receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of())));
                s.alice().exchange(new LoadedGame(Answers.Load.SUCCESS, List.of()), new BeginGame());
                s.waitMillis(wrong ? 5000 : 10);
                s.bob().sendToServer(new LoadedGame(Answers.Load.SUCCESS, List.of()));
            }),
            fault("no-reply", "server", "LOAD_GAME to Bob after accepting START_GAME", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.alice().exchange(new StartGame(), new GameStarting(0));
                s.members.stream()
                        .limit(wrong ? 1 : 2)
                        .forEach(member -> member.receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of())));
                s.waitMillis(11_000);
                s.bob().sendToServer(new KeepAlive());
            }),
            fault("no-reply", "server", "BEGIN_GAME to Alice once all had loaded", (s, wrong) -> {
                s.formLobby(s.alice());
                s.load(ScriptedSession.PIECES);
                for (int i = 0; i < (wrong ? 3 : 2); i++) {
                    s.waitMillis(25_000);
                    s.alice().sendToServer(new KeepAlive());
                }
            }),
            fault("no-reply", "server", "LOBBY_LIST in answer", (s, wrong) -> {
                s.bob().greet();
                s.alice().greet().sendToServer(s.alice().login()).sendToServer(new GetLobbyList());
                s.alice()
                        .receiveFromServer(
                                wrong ? s.alice().loggedIn() : new LoginReply(Answers.Authentication.BAD_PASSWORD, ""));
                s.alice().wire.back().hangUp();
            }),
            fault("no-reply", "server", "to tell Alice that Bob joined", (s, wrong) -> {
                s.formLobby(s.alice());
                s.bob().logIn().exchange(s.bob().joining(""), s.bob().admission(4));
                s.alice()
                        .receiveFromServer(
                                wrong
                                        ? new LoadGame(ScriptedSession.PIECES, List.of())
                                        : s.bob().arrival(s.bob().info()));
                s.waitMillis(11_000);
                s.alice().sendToServer(new KeepAlive());
            }),
            fault("reply-mismatch", "server", "does not list Bob as peer 1", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.carol().logIn().sendToServer(s.carol().joining(""));
                s.members.remove(s.bob());
                s.carol().receiveFromServer(s.carol().admission(4)).announce();
                s.waitMillis(wrong ? 4000 : 10);
                s.bob().wire.hangUp();
            }),
            fault("duplicate-id", "server", "gives out the ID of lobby 7", (s, wrong) -> {
                s.formLobby(s.alice());
                s.sessionId++;
                s.formLobby(s.bob());
                s.waitMillis(wrong ? 4000 : 10);
                s.alice().wire.hangUp();
            }),
            fault("server-keep-alive", NOBODY, "only clients send these", (s, wrong) -> {
                ScriptedDirection wire = s.alice().logIn().wire;
                (wrong ? wire.back() : wire).send(new KeepAlive());
            }),
            fault("should-refuse", "server", "accepted the username \"9lives\"", (s, wrong) -> {
                s.alice().greet().sendToServer(s.alice().registration("9lives", ScriptedSession.PASSWORD));
                s.alice()
                        .receiveFromServer(
                                wrong ? REGISTERED : new UserCreation(Answers.Registration.INVALID_USERNAME));
                s.alice().exchange(s.alice().registration("Émilie_9", ScriptedSession.PASSWORD), REGISTERED);
            }),
            fault("should-refuse", "server", "accepted a password that lacks six or more", (s, wrong) -> {
                s.useServerKey();
                s.alice().greet().exchange(s.alice().registration("alice", wrong ? "abcd!" : "abcde!"), REGISTERED);
            }),
            fault("should-refuse", "server", "a digit, a small letter, a capital", (s, wrong) -> {
                        s.useServerKey();
                        s.alice()
                                .greet()
                                .exchange(s.alice().registration("alice", wrong ? "abcd1#" : "Abcd1#"), REGISTERED);
                    })
                    .in(Revision.V1_1_0_0),
            fault(
                    "should-refuse",
                    "server",
                    "a lobby for 0 players",
                    (s, wrong) -> s.alice().logIn().create(wrong ? 0 : 1, null)),
            fault("wrongly-admitted", "server", "as player 3 of 2", (s, wrong) -> {
                s.alice().logIn().create(wrong ? 2 : 3, null);
                s.bob().logIn().join("");
                s.carol().logIn().join("");
            }),
            fault("wrongly-admitted", "server", "takes another password", (s, wrong) -> {
                s.alice().logIn().create(4, ScriptedSession.PASSWORD);
                s.bob().logIn().join(ScriptedSession.PASSWORD);
                s.carol().logIn().join(wrong ? "guess" : ScriptedSession.PASSWORD);
            }),
            fault("reply-mismatch", "server", "gives Bob's address with its bytes reversed", (s, wrong) -> {
                s.formLobby(s.alice());
                s.bob().logIn().sendToServer(s.bob().joining(""));
                Endpoint announced = Endpoint.parse(wrong ? "11.2.0.192:4001" : "198.51.100.1:5001");
                s.alice().receiveFromServer(s.bob().arrival(s.bob().info().at(announced)));
                s.bob().receiveFromServer(s.bob().admission(4));
            }),
            fault("reply-mismatch", "server", "a key that is not the one that Bob sent", (s, wrong) -> {
                s.formLobby(s.alice());
                s.bob().logIn().sendToServer(s.bob().joining(""));
                WireKey key = (wrong ? s.carol() : s.bob()).key.publicKey();
                s.alice().receiveFromServer(s.bob().arrival(new PeerInfo(1, "Bob", s.bob().endpoint, key)));
                s.bob().receiveFromServer(s.bob().admission(4)).shakeHands(s.alice());
            }),
            fault("reply-mismatch", "server", "is about lobby 8, but Alice is in lobby 7", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.alice().receiveFromServer(new UpdateClientStatus(wrong ? 8 : 7, Answers.Status.LEFT, 1, null));
            }),
            fault("duplicate-id", "server", "gives Carol peer ID 1, which Bob still has", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                if (!wrong) {
                    s.bob().leave();
                }
                s.carol().logIn().sendToServer(s.carol().joining("")).peerId = 1;
                s.carol().receiveFromServer(s.carol().admission(4)).announce();
            }),
            fault("duplicate-id", "server", "lists lobby ID 1 twice", (s, wrong) -> {
                List<LobbyListing> lobbies = LongStream.of(1, wrong ? 1 : 2)
                        .mapToObj(id -> new LobbyListing(id, "den", 1, 4, false, "Bob"))
                        .toList();
                s.alice().logIn().exchange(new GetLobbyList(), new LobbyList(lobbies));
            }),
            fault("session-id", "server", "gives Bob another session ID than the other members", (s, wrong) -> {
                s.formLobby(s.alice());
                s.sessionId += wrong ? 1 : 0;
                s.bob().logIn().join("").shakeHands(s.alice());
                s.bob().to(s.alice()).send(s.bob().chat("hi"));
            }),
            fault("piece-conflict", "server", "dealt piece 41 as Z to Bob, but as T to Alice", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.alice().receiveFromServer(new NewPieces(40, List.of(Piece.I, Piece.T)));
                s.bob().receiveFromServer(new NewPieces(41, List.of(wrong ? Piece.Z : Piece.T, Piece.S)));
            }));

    private ServerFaults() {}
}
