package dgmtap.script;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.stream.Endpoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One player of a {@link ScriptedSession}, and the server's side of its connection. */
public final class ScriptedPlayer {
    public final String name;
    public final Endpoint endpoint;
    public SigningKey key;
    public int peerId;
    public long nextRound;
    public ScriptedDirection wire;

    private final ScriptedSession session;
    private final Map<ScriptedPlayer, ScriptedDirection> links = new LinkedHashMap<>();
    private Bytes latestHash = Bytes.wrap(new byte[20]);

    public record Turn(ScriptedPlayer player, Round round) {}

    ScriptedPlayer(ScriptedSession session, String name, int number) {
        this.session = session;
        this.name = name;
        this.endpoint = Endpoint.parse("192.0.2." + (10 + number) + ":" + (4000 + number));
        this.key = SharedKeys.peer(session.revision, number);
    }

    public static Move move(long piece, int x, int y) {
        return new Move(0, piece, 0, x, y);
    }

    public ScriptedPlayer connect() {
        wire = session.connect(endpoint, session.server, Channel.SERVER);
        return this;
    }

    /** Sends a message from this client to the server. */
    public ScriptedPlayer sendToServer(DgmtMessage message) {
        wire.send(message);
        return this;
    }

    /** Sends a message from the server to this client. */
    public ScriptedPlayer receiveFromServer(DgmtMessage message) {
        wire.back().send(message);
        return this;
    }

    /** Sends a request, and then the server's reply. */
    public ScriptedPlayer exchange(DgmtMessage request, DgmtMessage reply) {
        return sendToServer(request).receiveFromServer(reply);
    }

    /** Returns a successful HELLO_FROM_SERVER. */
    public HelloFromServer welcome() {
        return new HelloFromServer(Answers.Hello.SUCCESS, SharedKeys.SERVER.publicKey(session.revision), "hi");
    }

    /** Connects to the server and exchanges hellos. */
    public ScriptedPlayer greet() {
        return connect().exchange(new HelloFromClient(session.revision.version()), welcome());
    }

    public Login login() {
        return new Login(name, session.encrypt(new Secrets(name, "", "", ScriptedSession.PASSWORD), MessageType.LOGIN));
    }

    public LoginReply loggedIn() {
        return new LoginReply(Answers.Authentication.SUCCESS, name);
    }

    public ScriptedPlayer logIn() {
        return greet().exchange(login(), loggedIn());
    }

    public CreateUser registration(String username, String password) {
        Secrets secrets = new Secrets(username, name, "a@example.org", password);
        return new CreateUser(username, name, secrets.email(), session.encrypt(secrets, MessageType.CREATE_USER));
    }

    public CreateLobby creation(int maxPlayers, String password) {
        Bytes ciphertext =
                password == null ? null : session.encrypt(Secrets.password(password), MessageType.CREATE_LOBBY);
        return new CreateLobby("den", maxPlayers, ciphertext, endpoint.port(), key.publicKey());
    }

    public ScriptedPlayer create(int maxPlayers, String password) {
        session.members.clear();
        session.maxPlayers = maxPlayers;
        exchange(
                creation(maxPlayers, password),
                new LobbyCreation(Answers.Creation.SUCCESS, session.lobbyId, 0, session.sessionId));
        if (session.revision.isLegacy()) {
            return join(requireNonNullElse(password, ""));
        }
        peerId = 0;
        session.members.add(this);
        return this;
    }

    public PeerInfo info() {
        return new PeerInfo(peerId, name, endpoint, key.publicKey());
    }

    public JoinLobby joining(String password) {
        peerId = session.members.size();
        return new JoinLobby(session.lobbyId, password, endpoint.address(), endpoint.port(), key.publicKey());
    }

    /** Returns a successful JOINED_LOBBY for this player. */
    public JoinedLobby admission(int maxPlayers) {
        Stream<ScriptedPlayer> listed =
                Stream.concat(session.members.stream(), session.revision.isLegacy() ? Stream.of(this) : Stream.empty());
        return new JoinedLobby(
                session.lobbyId,
                Answers.Join.SUCCESS,
                "den",
                maxPlayers,
                0,
                peerId,
                session.sessionId,
                listed.map(ScriptedPlayer::info).toList());
    }

    /** Returns the notice that a member has joined. */
    public UpdateClientStatus arrival(PeerInfo info) {
        return new UpdateClientStatus(session.lobbyId, Answers.Status.JOINED, info.peerId(), info);
    }

    /** Returns the notice that this player has left. */
    public UpdateClientStatus departure() {
        return new UpdateClientStatus(session.lobbyId, Answers.Status.LEFT, peerId, null);
    }

    public ScriptedPlayer join(String password) {
        return exchange(joining(password), admission(session.maxPlayers)).announce();
    }

    /** Tells the other members that this player has joined. */
    public ScriptedPlayer announce() {
        session.members.forEach(member -> member.receiveFromServer(arrival(info())));
        session.members.add(this);
        return this;
    }

    public void leave() {
        sendToServer(new LeaveLobby());
        session.members.forEach(member -> member.receiveFromServer(departure()));
        session.members.remove(this);
    }

    public ScriptedDirection dial(ScriptedPlayer other) {
        ScriptedDirection link = session.connect(endpoint, other.endpoint, Channel.PEER);
        links.put(other, link);
        other.links.put(this, link.back());
        return link;
    }

    public ScriptedDirection to(ScriptedPlayer other) {
        return links.get(other);
    }

    public Handshake handshakeWith(ScriptedPlayer other) {
        return new Handshake(
                session.lobbyId, peerId, other.peerId, session.random.nextLong(), session.random.nextLong());
    }

    public void shakeHands(ScriptedPlayer other) {
        shakeHands(other, dial(other), handshakeWith(other));
    }

    public void shakeHands(ScriptedPlayer other, ScriptedDirection link, Handshake handshake) {
        if (session.revision.isLegacy()) {
            link.send(new HelloFromPeer(peerId, session.lobbyId));
            link.back().send(new HelloFromPeer(other.peerId, session.lobbyId));
        } else {
            link.send(new ConnectionRequest(handshake));
            link.back().send(other.sign(new ConnectionAccepted(handshake, Bytes.EMPTY)));
            link.send(sign(new ConnectionAcknowledged(handshake, Bytes.EMPTY)));
        }
    }

    public PeerMessage.Signed sign(PeerMessage.Signed message) {
        return key.sign(message, session.random);
    }

    public Bytes sign(Bytes data) {
        return key.sign(data, session.random);
    }

    public Bytes signedBytes(PeerMessage.Signed message) {
        return Codec.decode(Codec.encode(message, Channel.PEER, session.revision), Channel.PEER, session.revision)
                .signedBytes();
    }

    public PeerMessage.Signed chat(String text) {
        return sign(new ChatSend(session.sessionId, text, Bytes.EMPTY));
    }

    public MessageFrom relayed(PeerMessage message) {
        return new MessageFrom(peerId, Codec.encode(message, Channel.PEER, session.revision));
    }

    public List<RoundHash> hashes() {
        return session.members.stream()
                .map(member -> new RoundHash(member.peerId, member.latestHash))
                .toList();
    }

    public Turn turn(Move... moves) {
        return turn(hashes(), moves);
    }

    public Turn turn(List<RoundHash> hashes, Move... moves) {
        return new Turn(
                this, (Round) sign(new Round(session.sessionId, nextRound, List.of(moves), hashes, Bytes.EMPTY)));
    }

    public void broadcast(Round round) {
        session.members.stream()
                .filter(links::containsKey)
                .forEach(other -> to(other).send(round));
        played(round);
    }

    public void played(Round round) {
        nextRound = round.number() + 1;
        latestHash = signedBytes(round).sha1();
    }

    void resetGame() {
        nextRound = 0;
        latestHash = Bytes.wrap(new byte[20]);
    }
}
