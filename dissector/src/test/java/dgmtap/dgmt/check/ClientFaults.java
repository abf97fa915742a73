package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.NOBODY;
import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.script.ScriptedSession;
import dgmtap.script.SharedKeys;
import java.math.BigInteger;
import java.util.List;

/** What a client does wrong towards its server. */
final class ClientFaults {
    private static final String FIRST_CLIENT = "192.0.2.10:40000";

    static final List<Fault> ALL = List.of(
            fault("out-of-state", FIRST_CLIENT, "before a successful LOGIN", (s, wrong) -> {
                s.alice()
                        .greet()
                        .sendToServer(wrong ? new KeepAlive() : s.alice().login());
                s.alice().sendToServer(new GetLobbyList());
                s.waitMillis(wrong ? 20_000 : 0);
                s.alice().wire.hangUp();
            }),
            fault("out-of-state", FIRST_CLIENT, "before a successful hello", (s, wrong) -> {
                s.alice().connect().sendToServer(s.alice().login());
                if (!wrong) {
                    s.alice().receiveFromServer(new LoginReply(Answers.Authentication.BAD_PASSWORD, ""));
                }
            }),
            fault("out-of-state", "Alice", "while it is in lobby 7", (s, wrong) -> {
                s.formLobby(s.alice());
                s.alice().sendToServer(s.alice().creation(4, null));
                if (!wrong) {
                    s.alice().receiveFromServer(new LobbyCreation(Answers.Creation.NOT_ENOUGH_RIGHTS, 0, 0, 0));
                }
            }),
            fault(
                    "address-reversed",
                    "Alice",
                    "10.2.0.192, which is its own, 192.0.2.10, with the bytes reversed",
                    (s, wrong) -> {
                        Bytes address = Bytes.fromHex(wrong ? "0a0200c0" : "0a000001");
                        s.alice()
                                .logIn()
                                .sendToServer(new JoinLobby(
                                        ScriptedSession.LOBBY_ID,
                                        "",
                                        address,
                                        4000,
                                        s.alice().key.publicKey()));
                    }),
            fault("out-of-state", "Bob", "only the creator, Alice, may send it", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                (wrong ? s.bob() : s.alice()).sendToServer(new StartGame());
            }),
            fault("out-of-state", "Bob", "LEAVE_LOBBY from Bob comes outside a lobby", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.alice().sendToServer(new KickUserFromLobby(1));
                s.members.forEach(member -> member.receiveFromServer(
                        new UpdateClientStatus(ScriptedSession.LOBBY_ID, Answers.Status.KICKED, 1, null)));
                s.waitMillis(wrong ? 6000 : 50);
                s.bob().sendToServer(new LeaveLobby());
            }),
            fault("out-of-state", "Alice", "without a LOAD_GAME to answer", (s, wrong) -> {
                s.formLobby(s.alice());
                s.alice()
                        .receiveFromServer(
                                wrong ? new NewPieces(0, List.of()) : new LoadGame(ScriptedSession.PIECES, List.of()));
                s.alice().sendToServer(new LoadedGame(Answers.Load.SUCCESS, List.of()));
            }),
            fault("out-of-state", "Alice", "goes the wrong way", (s, wrong) -> {
                s.alice().logIn().sendToServer(wrong ? new LobbyList(List.of()) : new GetLobbyList());
            }),
            fault("keep-alive-late", "Alice", "sent nothing to server for 61 s", (s, wrong) -> {
                s.alice().logIn();
                s.waitMillis(wrong ? 61_000 : 60_100);
                s.alice().sendToServer(new KeepAlive());
            }),
            fault("no-reply", "Alice", "let 60 s pass without sending LOADED_GAME", (s, wrong) -> {
                s.formLobby(s.alice());
                s.alice().receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of()));
                for (int i = 0; i < (wrong ? 3 : 2); i++) {
                    s.waitMillis(25_000);
                    s.alice().sendToServer(new KeepAlive());
                }
            }),
            fault("invalid-key", "Alice", "its numbers are little-endian", (s, wrong) -> {
                WireKey.Dsa key = (WireKey.Dsa) s.alice().key.publicKey();
                WireKey sent = wrong
                        ? new WireKey.Dsa(reversed(key.p()), reversed(key.q()), reversed(key.g()), reversed(key.y()))
                        : key;
                s.alice().logIn().sendToServer(new CreateLobby("den", 4, null, 4000, sent));
            }),
            fault("invalid-key", "Alice", "y is not a power of g", (s, wrong) -> {
                WireKey.Dsa key = (WireKey.Dsa) s.alice().key.publicKey();
                BigInteger y = wrong ? key.y().add(BigInteger.ONE) : key.g();
                s.alice()
                        .logIn()
                        .sendToServer(
                                new CreateLobby("den", 4, null, 4000, new WireKey.Dsa(key.p(), key.q(), key.g(), y)));
            }),
            fault("key-too-large", NOBODY, "p has 500,000 bits", (s, wrong) -> {
                WireKey.Dsa key = (WireKey.Dsa) s.alice().key.publicKey();
                BigInteger p = wrong ? BigInteger.ONE.setBit(499_999) : key.p();
                s.alice()
                        .logIn()
                        .sendToServer(
                                new CreateLobby("den", 4, null, 4000, new WireKey.Dsa(p, key.q(), key.g(), key.y())));
            }),
            fault(
                    "undecryptable",
                    FIRST_CLIENT,
                    "has 11 bytes, but RSA with the server's key gives 128",
                    (s, wrong) -> {
                        s.alice()
                                .greet()
                                .sendToServer(
                                        wrong
                                                ? new Login("alice", Bytes.utf8(ScriptedSession.PASSWORD))
                                                : s.alice().login());
                    }),
            fault("undecryptable", FIRST_CLIENT, "it does with its bytes reversed", (s, wrong) -> {
                s.useServerKey();
                Login login = s.alice().greet().login();
                s.alice()
                        .sendToServer(
                                wrong ? login.withCiphertext(login.ciphertext().reversed()) : login);
            }),
            fault("undecryptable", FIRST_CLIENT, "not to the record that 1.1.0.1 asks for", (s, wrong) -> {
                        s.useServerKey();
                        s.alice()
                                .greet()
                                .sendToServer(
                                        wrong
                                                ? new Login("", s.encrypt(Bytes.utf8(ScriptedSession.PASSWORD)))
                                                : s.alice().login());
                    })
                    .in(Revision.V1_1_0_1),
            fault("server-key-mismatch", NOBODY, "is not the one that server announces", (s, wrong) -> {
                s.options = new DgmtOptions(
                        true,
                        null,
                        s.options.penaltyRules(),
                        wrong ? ServerKey.generate(1024, s.random) : SharedKeys.SERVER);
                s.alice().logIn();
            }),
            fault(
                    "results-conflict",
                    "Alice or Bob",
                    "Bob reports peer 0 rank 2 score 5, but Alice reported peer 0 rank 1",
                    (s, wrong) -> {
                        s.play(s.alice(), s.bob());
                        s.alice()
                                .sendToServer(
                                        new GameEnd(List.of(new PlayerResult(0, 1, 5), new PlayerResult(1, 0, 0))));
                        s.bob()
                                .sendToServer(new GameEnd(
                                        List.of(new PlayerResult(0, wrong ? 2 : 0, 5), new PlayerResult(1, 0, 0))));
                    }));

    private ClientFaults() {}

    private static BigInteger reversed(BigInteger number) {
        Bytes signed = Bytes.wrap(number.toByteArray());
        return signed.from(signed.u8(0) == 0 ? 1 : 0).reversed().unsigned();
    }
}
