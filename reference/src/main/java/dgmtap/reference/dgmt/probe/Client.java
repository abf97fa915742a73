package dgmtap.reference.dgmt.probe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.probe.Outcome;
import dgmtap.stream.Endpoint;
import java.security.SecureRandom;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A client that a script speaks for. Its steps return the server's answer, or insist on success where they say so. */
final class Client {
    /** It is valid in every revision, even to a server that takes the specification's [:punct:] for six letters. */
    static final String PASSWORD = "Probe#1379n";

    static final String WRONG_PASSWORD = "Wrong#1379n";

    final Line line;
    final String username;
    final SigningKey key;
    final Revision revision;
    int port;
    int peerId;
    long lobbyId;
    long sessionId;
    /** The layout of its JOIN_LOBBY. */
    Supplier<Revision> joinLayout;

    private final SecureRandom random;
    private @Nullable EncryptingKey serverKey;

    Client(Line line, String username, SigningKey key, Revision revision, SecureRandom random) {
        this.line = line;
        this.username = username;
        this.key = key;
        this.revision = revision;
        this.random = random;
        this.port = 20_000 + random.nextInt(10_000);
        this.joinLayout = () -> revision;
    }

    /** Not the user name, so that a server that mixes the two up is found out. */
    String displayName() {
        return username.toUpperCase(Locale.ROOT);
    }

    Secrets account() {
        return new Secrets(username, displayName(), "p@example.org", PASSWORD);
    }

    HelloFromServer sayHello() {
        return line.ask(new HelloFromClient(revision.version()), HelloFromServer.class);
    }

    /** Insists. */
    Client greet() {
        return welcomed(sayHello());
    }

    Client welcomed(HelloFromServer hello) {
        Verdict.requireEqual("the answer", Answers.Hello.SUCCESS, hello.answer());
        try {
            serverKey = new EncryptingKey(hello.key());
        } catch (UnusableKeyException e) {
            throw new Verdict(Outcome.FAILED, "a usable RSA key", String.valueOf(e.getMessage()));
        }
        return this;
    }

    ClientMessage encrypted(ClientMessage.Encrypting request, Secrets secrets) {
        Bytes plaintext = secrets.plaintext(request.type(), revision);
        if (plaintext.size() > requireNonNull(serverKey).maxPlaintextByteCount()) {
            throw Verdict.unknown("the server's key is too short for " + plaintext.size() + " bytes");
        }
        return request.withCiphertext(serverKey.encrypt(plaintext, random));
    }

    ClientMessage registration(Secrets account) {
        return encrypted(
                new CreateUser(account.username(), account.displayName(), account.email(), Bytes.EMPTY), account);
    }

    Answers.Registration register(Secrets account) {
        return line.ask(registration(account), UserCreation.class).answer();
    }

    ClientMessage login(String name, String password) {
        return encrypted(new Login(name, Bytes.EMPTY), new Secrets(name, "", "", password));
    }

    LoginReply logIn(String name, String password) {
        return line.ask(login(name, password), LoginReply.class);
    }

    /** Insists. */
    Client registered() {
        Verdict.requireEqual("the answer", Answers.Registration.SUCCESS, register(account()));
        return this;
    }

    /** Insists. */
    Client loggedIn() {
        Verdict.requireEqual(
                "the answer",
                Answers.Authentication.SUCCESS,
                logIn(username, PASSWORD).answer());
        return this;
    }

    ClientMessage creation(String name, int maxPlayers, @Nullable String password) {
        CreateLobby request = new CreateLobby(name, maxPlayers, null, port, key.publicKey());
        return password == null ? request : encrypted(request, Secrets.password(password));
    }

    LobbyCreation create(int maxPlayers, @Nullable String password) {
        return line.ask(creation(username, maxPlayers, password), LobbyCreation.class);
    }

    /** Insists on a lobby with this client in it, which in 1.1 takes a JOIN_LOBBY too. */
    Client hosting(String name, int maxPlayers, @Nullable String password) {
        LobbyCreation answer = line.ask(creation(name, maxPlayers, password), LobbyCreation.class);
        Verdict.requireEqual("the answer", Answers.Creation.SUCCESS, answer.answer());
        lobbyId = answer.lobbyId();
        sessionId = answer.sessionId();
        peerId = answer.peerId();
        if (revision.isLegacy()) {
            joined(lobbyId, requireNonNullElse(password, ""));
        }
        return this;
    }

    void askToJoin(long lobby, String password) {
        Bytes address = line.link.local().address();
        JoinLobby request = new JoinLobby(
                lobby, password, address.size() == 4 ? address : Bytes.fromHex("7f000001"), port, key.publicKey());
        line.send(Codec.encode(request, Channel.SERVER, joinLayout.get()));
    }

    JoinedLobby join(long lobby, String password) {
        askToJoin(lobby, password);
        return line.expect(JoinedLobby.class);
    }

    /** Insists. In 1.1 a joiner finds its ID by its own key in the list. */
    JoinedLobby joined(long lobby, String password) {
        JoinedLobby answer = join(lobby, password);
        Verdict.requireEqual("the answer", Answers.Join.SUCCESS, answer.answer());
        lobbyId = lobby;
        sessionId = answer.sessionId();
        peerId = !revision.isLegacy()
                ? answer.peerId()
                : answer.clients().stream()
                        .filter(info -> info.key().equals(key.publicKey()))
                        .map(PeerInfo::peerId)
                        .findFirst()
                        .orElseThrow(() ->
                                new Verdict(Outcome.FAILED, "the joiner in the client list", "a list without its key"));
        return answer;
    }

    List<LobbyListing> lobbies() {
        return line.ask(new GetLobbyList(), LobbyList.class).lobbies();
    }

    UpdateClientStatus expectNotice(Answers.Status status, Client about) {
        return line.expect(
                UpdateClientStatus.class,
                "UPDATE_CLIENT_STATUS peer " + about.peerId + " " + status,
                notice -> notice.status() == status && notice.peerId() == about.peerId);
    }

    /** A request out of state may be refused or ignored, and its sender dropped. It must only not be granted. */
    <T extends ServerMessage> void expectNoSuccess(Class<T> answer) {
        line.expectNo(answer, "success", message -> !message.isRefusal());
    }

    /** How a server has to describe this client to others. */
    void requireDescribedBy(PeerInfo info) {
        Verdict.requireEqual("the display name", displayName(), info.displayName());
        Verdict.requireEqual("the port", port, info.endpoint().port());
        Verdict.requireEqual("the key", key.publicKey().label(), info.key().label());
        Bytes own = line.link.local().address();
        boolean isReversed =
                !own.equals(own.reversed()) && info.endpoint().address().equals(own.reversed());
        Verdict.require(
                !isReversed,
                "the address " + Endpoint.format(own) + " in network order",
                info.endpoint().host());
    }
}
