package dgmtap.scene;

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

/** One player of a {@link Scene}, and the server's side of its connection. */
public final class Actor {
    public final String name;
    public final Endpoint endpoint;
    public SigningKey key;
    public int peerId;
    public long nextRound;
    public Wire wire;

    private final Scene scene;
    private final Map<Actor, Wire> links = new LinkedHashMap<>();
    private Bytes latestHash = Bytes.wrap(new byte[20]);

    public record Turn(Actor actor, Round round) {}

    Actor(Scene scene, String name, int number) {
        this.scene = scene;
        this.name = name;
        this.endpoint = Endpoint.parse("192.0.2." + (10 + number) + ":" + (4000 + number));
        this.key = Keys.peer(scene.revision, number);
    }

    public static Move move(long piece, int x, int y) {
        return new Move(0, piece, 0, x, y);
    }

    public Actor connect() {
        wire = scene.connect(endpoint, scene.server, Channel.SERVER);
        return this;
    }

    /** Sends a message from this client to the server. */
    public Actor say(DgmtMessage message) {
        wire.send(message);
        return this;
    }

    /** Sends a message from the server to this client. */
    public Actor hear(DgmtMessage message) {
        wire.back().send(message);
        return this;
    }

    /** Sends a request, and then the server's reply. */
    public Actor ask(DgmtMessage request, DgmtMessage reply) {
        return say(request).hear(reply);
    }

    /** Returns a successful HELLO_FROM_SERVER. */
    public HelloFromServer welcome() {
        return new HelloFromServer(Answers.Hello.SUCCESS, Keys.SERVER.publicKey(scene.revision), "hi");
    }

    /** Connects to the server and exchanges hellos. */
    public Actor greet() {
        return connect().ask(new HelloFromClient(scene.revision.version()), welcome());
    }

    public Login login() {
        return new Login(name, scene.encrypt(new Secrets(name, "", "", Scene.PASSWORD), MessageType.LOGIN));
    }

    public LoginReply loggedIn() {
        return new LoginReply(Answers.Authentication.SUCCESS, name);
    }

    public Actor logIn() {
        return greet().ask(login(), loggedIn());
    }

    public CreateUser registration(String username, String password) {
        Secrets secrets = new Secrets(username, name, "a@example.org", password);
        return new CreateUser(username, name, secrets.email(), scene.encrypt(secrets, MessageType.CREATE_USER));
    }

    public CreateLobby creation(int maxPlayers, String password) {
        Bytes ciphertext =
                password == null ? null : scene.encrypt(Secrets.password(password), MessageType.CREATE_LOBBY);
        return new CreateLobby("den", maxPlayers, ciphertext, endpoint.port(), key.publicKey());
    }

    public Actor create(int maxPlayers, String password) {
        scene.members.clear();
        scene.maxPlayers = maxPlayers;
        ask(
                creation(maxPlayers, password),
                new LobbyCreation(Answers.Creation.SUCCESS, scene.lobbyId, 0, scene.sessionId));
        if (scene.revision.isLegacy()) {
            return join(requireNonNullElse(password, ""));
        }
        peerId = 0;
        scene.members.add(this);
        return this;
    }

    public PeerInfo info() {
        return new PeerInfo(peerId, name, endpoint, key.publicKey());
    }

    public JoinLobby joining(String password) {
        peerId = scene.members.size();
        return new JoinLobby(scene.lobbyId, password, endpoint.address(), endpoint.port(), key.publicKey());
    }

    /** Returns a successful JOINED_LOBBY for this player. */
    public JoinedLobby admission(int maxPlayers) {
        Stream<Actor> listed =
                Stream.concat(scene.members.stream(), scene.revision.isLegacy() ? Stream.of(this) : Stream.empty());
        return new JoinedLobby(
                scene.lobbyId,
                Answers.Join.SUCCESS,
                "den",
                maxPlayers,
                0,
                peerId,
                scene.sessionId,
                listed.map(Actor::info).toList());
    }

    /** Returns the notice that a member has joined. */
    public UpdateClientStatus arrival(PeerInfo info) {
        return new UpdateClientStatus(scene.lobbyId, Answers.Status.JOINED, info.peerId(), info);
    }

    /** Returns the notice that this player has left. */
    public UpdateClientStatus departure() {
        return new UpdateClientStatus(scene.lobbyId, Answers.Status.LEFT, peerId, null);
    }

    public Actor join(String password) {
        return ask(joining(password), admission(scene.maxPlayers)).announce();
    }

    /** Tells the other members that this player has joined. */
    public Actor announce() {
        scene.members.forEach(member -> member.hear(arrival(info())));
        scene.members.add(this);
        return this;
    }

    public void leave() {
        say(new LeaveLobby());
        scene.members.forEach(member -> member.hear(departure()));
        scene.members.remove(this);
    }

    public Wire dial(Actor other) {
        Wire link = scene.connect(endpoint, other.endpoint, Channel.PEER);
        links.put(other, link);
        other.links.put(this, link.back());
        return link;
    }

    public Wire to(Actor other) {
        return links.get(other);
    }

    public Handshake handshakeWith(Actor other) {
        return new Handshake(scene.lobbyId, peerId, other.peerId, scene.random.nextLong(), scene.random.nextLong());
    }

    public void shakeHands(Actor other) {
        shakeHands(other, dial(other), handshakeWith(other));
    }

    public void shakeHands(Actor other, Wire link, Handshake handshake) {
        if (scene.revision.isLegacy()) {
            link.send(new HelloFromPeer(peerId, scene.lobbyId));
            link.back().send(new HelloFromPeer(other.peerId, scene.lobbyId));
        } else {
            link.send(new ConnectionRequest(handshake));
            link.back().send(other.sign(new ConnectionAccepted(handshake, Bytes.EMPTY)));
            link.send(sign(new ConnectionAcknowledged(handshake, Bytes.EMPTY)));
        }
    }

    public PeerMessage.Signed sign(PeerMessage.Signed message) {
        return key.sign(message, scene.random);
    }

    public Bytes sign(Bytes data) {
        return key.sign(data, scene.random);
    }

    public Bytes signedBytes(PeerMessage.Signed message) {
        return Codec.decode(Codec.encode(message, Channel.PEER, scene.revision), Channel.PEER, scene.revision)
                .signedBytes();
    }

    public PeerMessage.Signed chat(String text) {
        return sign(new ChatSend(scene.sessionId, text, Bytes.EMPTY));
    }

    public MessageFrom relayed(PeerMessage message) {
        return new MessageFrom(peerId, Codec.encode(message, Channel.PEER, scene.revision));
    }

    public List<RoundHash> hashes() {
        return scene.members.stream()
                .map(member -> new RoundHash(member.peerId, member.latestHash))
                .toList();
    }

    public Turn turn(Move... moves) {
        return turn(hashes(), moves);
    }

    public Turn turn(List<RoundHash> hashes, Move... moves) {
        return new Turn(this, (Round) sign(new Round(scene.sessionId, nextRound, List.of(moves), hashes, Bytes.EMPTY)));
    }

    public void broadcast(Round round) {
        scene.members.stream()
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
