package dgmtap.bench;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.reference.BotPlan;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.net.ServerSocket;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One DGMT game, in which this process plays the server and all members. Every round is signed in advance, so that
 * signing is not part of what is measured.
 */
final class PresignedGame {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final WireKey SERVER_KEY = ServerKey.generate(1024, RANDOM).publicKey(Revision.LATEST);
    private static final Bytes LOOPBACK = Bytes.fromHex("7f000001");

    final List<PeerLink> links = new ArrayList<>();

    private final int lobbyId;
    private final long sessionId = RANDOM.nextLong();
    private final List<SigningKey> keys;
    private final List<List<byte[]>> rounds = new ArrayList<>();
    private final List<SocketPair> serverLinks = new ArrayList<>();
    private final List<ServerSocket> listeners = new ArrayList<>();
    private final List<PeerInfo> announced = new ArrayList<>();

    record PeerLink(SocketPair ends, int initiatorId, int acceptorId) {}

    PresignedGame(int lobbyId, List<SigningKey> keys, int roundCount) {
        this.lobbyId = lobbyId;
        this.keys = keys;
        List<RoundHash> hashes = List.of();
        for (int number = 0; number < roundCount; number++) {
            List<RoundHash> next = new ArrayList<>();
            List<byte[]> frames = new ArrayList<>();
            for (int id = 0; id < keys.size(); id++) {
                Round round = new Round(sessionId, number, List.of(), hashes, Bytes.EMPTY);
                Bytes frame = Codec.encode(keys.get(id).sign(round, RANDOM), Channel.PEER, Revision.LATEST);
                next.add(new RoundHash(
                        id,
                        Codec.decode(frame, Channel.PEER, Revision.LATEST)
                                .signedBytes()
                                .sha1()));
                frames.add(frame.toArray());
            }
            rounds.add(frames);
            hashes = next;
        }
    }

    static List<SigningKey> newKeys(int count) {
        return Stream.generate(() -> SigningKey.generate(Revision.LATEST, RANDOM))
                .limit(count)
                .toList();
    }

    /** Returns the frame that a player sends in a round. */
    byte[] round(int number, int peerId) {
        return rounds.get(number).get(peerId);
    }

    /**
     * Plays everything up to BEGIN_GAME through the proxy, whose upstream is {@code server}, and opens the peer links.
     */
    void startGame(int proxyPort, ServerSocket server) throws IOException {
        for (int id = 0; id < keys.size(); id++) {
            serverLinks.add(SocketPair.open(proxyPort, server));
            listeners.add(FrameSocket.listen());
            logIn(id);
            if (id == 0) {
                create();
            } else {
                join(id);
            }
        }
        fromClient(0, new StartGame());
        fromServer(0, new GameStarting(GameStarting.SUCCESS));
        for (int id = 0; id < keys.size(); id++) {
            fromServer(id, new LoadGame(List.of(Piece.values()), List.of()));
            fromClient(id, new LoadedGame(Answers.Load.SUCCESS, List.of()));
        }
        for (int id = 0; id < keys.size(); id++) {
            fromServer(id, new BeginGame());
        }
    }

    private void logIn(int id) throws IOException {
        fromClient(id, new HelloFromClient(Bytes.fromHex("01020004")));
        fromServer(id, new HelloFromServer(Answers.Hello.SUCCESS, SERVER_KEY, ""));
        fromClient(id, new Login(name(id), encryptedPassword(SERVER_KEY)));
        fromServer(id, new LoginReply(Answers.Authentication.SUCCESS, name(id)));
    }

    static Bytes encryptedPassword(WireKey serverKey) throws IOException {
        try {
            return new EncryptingKey(serverKey).encrypt(Bytes.utf8(BotPlan.DEFAULT_PASSWORD), RANDOM);
        } catch (UnusableKeyException e) {
            throw new IOException(e);
        }
    }

    private void create() throws IOException {
        CreateLobby create = (CreateLobby) fromClient(
                0,
                new CreateLobby(
                        "bench",
                        keys.size(),
                        null,
                        listeners.get(0).getLocalPort(),
                        keys.get(0).publicKey()));
        announce(0, create.port());
        fromServer(0, new LobbyCreation(Answers.Creation.SUCCESS, lobbyId, 0, sessionId));
    }

    private void join(int id) throws IOException {
        JoinLobby join = (JoinLobby) fromClient(
                id,
                new JoinLobby(
                        lobbyId,
                        "",
                        LOOPBACK,
                        listeners.get(id).getLocalPort(),
                        keys.get(id).publicKey()));
        JoinedLobby joined = (JoinedLobby) fromServer(
                id,
                new JoinedLobby(
                        lobbyId, Answers.Join.SUCCESS, "bench", keys.size(), 0, id, sessionId, List.copyOf(announced)));
        announce(id, join.port());
        for (PeerInfo other : joined.clients()) {
            fromServer(other.peerId(), new UpdateClientStatus(lobbyId, Answers.Status.JOINED, id, announced.get(id)));
            handshake(id, other);
        }
    }

    private void announce(int id, int port) {
        announced.add(new PeerInfo(
                id, name(id), new Endpoint(LOOPBACK, port), keys.get(id).publicKey()));
    }

    private void handshake(int id, PeerInfo other) throws IOException {
        SocketPair link = SocketPair.open(other.endpoint().port(), listeners.get(other.peerId()));
        Handshake request = new Handshake(lobbyId, id, other.peerId(), RANDOM.nextLong(), 0);
        Handshake reply = request.answeredWith(RANDOM.nextLong());
        link.initiator().transfer(link.acceptor(), new ConnectionRequest(request), Channel.PEER);
        link.acceptor()
                .transfer(
                        link.initiator(),
                        keys.get(other.peerId()).sign(new ConnectionAccepted(reply, Bytes.EMPTY), RANDOM),
                        Channel.PEER);
        link.initiator()
                .transfer(
                        link.acceptor(),
                        keys.get(id).sign(new ConnectionAcknowledged(reply, Bytes.EMPTY), RANDOM),
                        Channel.PEER);
        links.add(new PeerLink(link, id, other.peerId()));
    }

    private String name(int id) {
        return "lobby" + lobbyId + "peer" + id;
    }

    private DgmtMessage fromClient(int id, DgmtMessage message) throws IOException {
        return serverLinks.get(id).initiator().transfer(serverLinks.get(id).acceptor(), message, Channel.SERVER);
    }

    private DgmtMessage fromServer(int id, DgmtMessage message) throws IOException {
        return serverLinks.get(id).acceptor().transfer(serverLinks.get(id).initiator(), message, Channel.SERVER);
    }
}
