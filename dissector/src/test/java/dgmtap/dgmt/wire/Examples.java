package dgmtap.dgmt.wire;

import static dgmtap.dgmt.wire.Revision.V1_1_0_0;
import static dgmtap.dgmt.wire.Revision.V1_1_0_1;
import static dgmtap.dgmt.wire.Revision.V1_2_0_3;
import static dgmtap.dgmt.wire.Revision.V1_2_0_4;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.stream.Endpoint;
import java.math.BigInteger;
import java.util.List;

/** Messages beside their payloads, which are written out from the specifications' tables, a field to a word. */
public final class Examples {
    private static final WireKey DSA = new WireKey.Dsa(number("f1f2"), number("a1"), number("02"), number("b1b2"));
    private static final WireKey RSA = new WireKey.Rsa(number("c1c2"), number("010001"));
    private static final WireKey X509 = new WireKey.X509(Bytes.fromHex("30020500"));
    private static final String DSA_HEX = "0002 f1f2 0001 a1 0001 02 0002 b1b2";
    private static final String X509_HEX = "0004 30020500";
    private static final Bytes SECRET = Bytes.fromHex("eeff");
    private static final Bytes SIGNATURE = Bytes.fromHex("5152");
    private static final Endpoint BOB = Endpoint.parse("10.0.0.2:4001");
    private static final long SESSION = 0xF102030405060708L;
    private static final Handshake SHAKE = new Handshake(7, 2, 1, 0xAA, 0xBB);
    private static final String SHAKE_HEX = "00000007 02 01 00000000000000aa";
    private static final String HASH_HEX = "ab".repeat(20);
    private static final List<RoundHash> HASHES = List.of(new RoundHash(1, Bytes.fromHex(HASH_HEX)));

    public record Example(Revision revision, DgmtMessage message, String payload) {
        public Channel channel() {
            return message instanceof PeerMessage ? Channel.PEER : Channel.SERVER;
        }

        public Bytes frame() {
            Bytes bytes = Bytes.fromHex(payload.replace(" ", ""));
            String magic = message instanceof PeerMessage ? "DGMTP2P" : "DGMT";
            return Bytes.utf8(magic)
                    .concat(Bytes.fromHex(String.format("%04x", magic.length() + 2 + bytes.size())))
                    .concat(bytes);
        }

        @Override
        public String toString() {
            return revision + " " + message.type() + " " + payload;
        }
    }

    public static final List<Example> ALL = List.of(
            latest(new KeepAlive(), ""),
            latest(new HelloFromClient(V1_2_0_4.version()), "00 01020004"),
            latest(new HelloFromServer(Answers.Hello.SUCCESS, RSA, "é"), "80 00 0002 c1c2 03 010001 0002 c3a9"),
            legacy(new HelloFromServer(Answers.Hello.UNKNOWN_ERROR, X509, "é"), "80 02 " + X509_HEX + " c3a9"),
            latest(new CreateUser("al", "Al", "a@b", SECRET), "01 02 616c 02 416c 0003 614062 0002 eeff"),
            legacy(new CreateUser("", "", "", SECRET), "01 eeff"),
            latest(new UserCreation(Answers.Registration.INVALID_EMAIL), "81 04"),
            latest(new Login("al", SECRET), "02 02 616c 0002 eeff"),
            legacy(new Login("", SECRET), "02 eeff"),
            latest(new LoginReply(Answers.Authentication.SUCCESS, "Al"), "82 00 02 416c"),
            latest(new LoginReply(Answers.Authentication.SUCCESS_OTHER_DISCONNECTED, ""), "82 04"),
            latest(new CreateLobby("x", 4, null, 4001, DSA), "03 01 78 04 00 0fa1 " + DSA_HEX),
            latest(new CreateLobby("x", 4, SECRET, 4001, DSA), "03 01 78 04 01 0002 eeff 0fa1 " + DSA_HEX),
            legacy(new CreateLobby("x", 4, SECRET, 0, null), "03 01 78 04 01 eeff"),
            new Example(V1_1_0_0, new CreateLobby("x", 0, null, 0, null), "03 01 78 00"),
            latest(new LobbyCreation(Answers.Creation.SUCCESS, 7, 1, SESSION), "83 00 00000007 01 f102030405060708"),
            latest(new LobbyCreation(Answers.Creation.UNKNOWN_ERROR, 0, 0, 0), "83 ff"),
            legacy(new LobbyCreation(Answers.Creation.NOT_ENOUGH_RIGHTS, 0, 0, 0), "83 02 00000000 0000000000000000"),
            latest(new GetLobbyList(), "04"),
            latest(
                    new LobbyList(List.of(new LobbyListing(7, "x", 1, 4, true, "Al"))),
                    "84 01 00000007 01 78 01 04 01 02 416c"),
            new Example(
                    V1_1_0_0,
                    new LobbyList(List.of(new LobbyListing(7, "", 1, 4, false, "Al"))),
                    "84 01 00000007 01 04 00 02 416c"),
            latest(new JoinLobby(7, "p", BOB.address(), 4001, DSA), "05 00000007 01 70 0a000002 0fa1 " + DSA_HEX),
            new Example(V1_2_0_3, new JoinLobby(7, "", null, 4001, DSA), "05 00000007 00 0fa1 " + DSA_HEX),
            legacy(new JoinLobby(7, "", null, 4001, X509), "05 00000007 00 0fa1 " + X509_HEX),
            latest(
                    new JoinedLobby(
                            7, Answers.Join.SUCCESS, "x", 4, 1, 2, SESSION, List.of(new PeerInfo(1, "B", BOB, DSA))),
                    "85 00000007 00 01 78 04 01 02 f102030405060708 01 01 01 42 0a000002 0fa1 " + DSA_HEX),
            latest(JoinedLobby.refusal(7, Answers.Join.LOBBY_FULL), "85 00000007 02"),
            legacy(
                    new JoinedLobby(
                            0, Answers.Join.SUCCESS, "", 0, 0, 0, SESSION, List.of(new PeerInfo(1, "B", BOB, X509))),
                    "85 00 f102030405060708 01 01 01 42 0a000002 0fa1 " + X509_HEX),
            legacy(JoinedLobby.refusal(0, Answers.Join.UNKNOWN_ERROR), "85 03"),
            new Example(V1_1_0_0, JoinedLobby.refusal(0, Answers.Join.UNKNOWN_ERROR), "85 02"),
            latest(new LeaveLobby(), "06"),
            latest(new KickUserFromLobby(3), "07 03"),
            latest(
                    new UpdateClientStatus(7, Answers.Status.JOINED, 3, new PeerInfo(3, "B", BOB, DSA)),
                    "88 00000007 00 03 01 42 0a000002 0fa1 " + DSA_HEX),
            latest(new UpdateClientStatus(7, Answers.Status.KICKED, 3, null), "88 00000007 02 03"),
            legacy(new UpdateClientStatus(0, Answers.Status.LEFT, 3, null), "88 03 01"),
            latest(new StartGame(), "10"),
            latest(new GameStarting(0), "90 00"),
            latest(new LoadGame(List.of(Piece.values()), List.of()), "91 07 00010203040506"),
            latest(new LoadGame(List.of(Piece.Z), List.of(2, 1)), "91 01 06 02 0201"),
            latest(new LoadedGame(Answers.Load.SUCCESS, List.of()), "11 00"),
            latest(new LoadedGame(Answers.Load.PEERS_UNREACHABLE, List.of(2, 3)), "11 01 02 0203"),
            latest(new BeginGame(), "92"),
            latest(new GiveNewPieces(0xFFFFFFFEL, 10), "13 fffffffe 0a"),
            latest(new NewPieces(10, List.of(Piece.T)), "93 0000000a 01 05"),
            latest(new GameEnd(List.of(new PlayerResult(2, 1, 300))), "14 01 02 01 0000012c"),
            latest(new ConnectionRequest(SHAKE.answeredWith(0)), "00 " + SHAKE_HEX),
            latest(new ConnectionAccepted(SHAKE, SIGNATURE), "01 " + SHAKE_HEX + " 00000000000000bb 0002 5152"),
            latest(new ConnectionAcknowledged(SHAKE, SIGNATURE), "02 " + SHAKE_HEX + " 00000000000000bb 0002 5152"),
            legacy(new HelloFromPeer(2, 7), "00 02 00000007"),
            latest(new ChatSend(SESSION, "gg", SIGNATURE), "10 f102030405060708 0002 6767 0002 5152"),
            legacy(new ChatSend(0, "gg", SIGNATURE), "01 0002 5152 0002 6767"),
            latest(
                    new Round(SESSION, 9, List.of(new Move(0, 5, 1, 8, 19)), HASHES, SIGNATURE),
                    "11 f102030405060708 00000009 01 00000005 01 08 13 01 01 " + HASH_HEX + " 0002 5152"),
            legacy(
                    new Round(SESSION, 9, List.of(new Move(900, 5, 1, 8, 19)), List.of(), SIGNATURE),
                    "02 0002 5152 f102030405060708 00000009 01 00000384 00000005 01 08 13 00"),
            latest(new MessageFrom(3, Channel.PEER.frame(Bytes.EMPTY)), "12 03 0009 44474d545032500009"),
            legacy(new MessageFrom(3, Channel.PEER.frame(Bytes.EMPTY)), "04 03 0009 44474d545032500009"));

    private Examples() {}

    private static Example latest(DgmtMessage message, String payload) {
        return new Example(V1_2_0_4, message, payload);
    }

    private static Example legacy(DgmtMessage message, String payload) {
        return new Example(V1_1_0_1, message, payload);
    }

    private static BigInteger number(String hex) {
        return new BigInteger(hex, 16);
    }
}
