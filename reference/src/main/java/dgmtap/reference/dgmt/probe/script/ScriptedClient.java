package dgmtap.reference.dgmt.probe.script;

import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireEqual;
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
import dgmtap.probe.NotPassedException;
import dgmtap.stream.Endpoint;
import java.security.SecureRandom;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A DGMT client that a script drives, one request at a time. Call its methods on the script's thread.
 *
 * <p>A method that waits for a reply fails the case, by throwing {@link NotPassedException}, if none comes within the
 * timeout. One whose name ends in {@code OrFail} also fails it if the reply is not SUCCESS. One whose name ends in
 * {@code Request} only builds the message.
 */
public final class ScriptedClient {
    /**
     * A password that is valid in every revision, even to a server that misreads the specification's [:punct:] as a set
     * of letters.
     */
    public static final String PASSWORD = "Probe#1379n";

    /** A valid password that no account or lobby of the probe has. */
    public static final String WRONG_PASSWORD = "Wrong#1379n";

    private final ScriptedConnection connection;
    private final String username;
    private final SigningKey key;
    private final Revision revision;
    private final SecureRandom random;
    private Supplier<Revision> joinLayout;
    private @Nullable EncryptingKey serverKey;
    private int port;
    private int peerId;
    private long lobbyId;
    private long sessionId;

    /** Makes a client that has sent nothing yet, on an open connection to the server. */
    public ScriptedClient(
            ScriptedConnection connection, String username, SigningKey key, Revision revision, SecureRandom random) {
        this.connection = connection;
        this.username = username;
        this.key = key;
        this.revision = revision;
        this.random = random;
        this.port = 20_000 + random.nextInt(10_000);
        this.joinLayout = () -> revision;
    }

    /** Returns the prefix and eight random letters: a name that no earlier run is likely to have taken. */
    public static String randomName(String prefix, Random random) {
        return prefix
                + random.ints(8, 'a', 'z' + 1).mapToObj(Character::toString).collect(Collectors.joining());
    }

    public ScriptedConnection connection() {
        return connection;
    }

    public String username() {
        return username;
    }

    public SigningKey key() {
        return key;
    }

    public Revision revision() {
        return revision;
    }

    /** Returns the port that it announces to peers. Unless {@link #setPort} was called, nothing listens there. */
    public int port() {
        return port;
    }

    public void setPort(int port) {
        this.port = port;
    }

    /** Returns its peer ID in the lobby that it last entered by an {@code OrFail} method. */
    public int peerId() {
        return peerId;
    }

    /** Returns the ID of the lobby that it last entered by an {@code OrFail} method. */
    public long lobbyId() {
        return lobbyId;
    }

    /** Returns the session ID of the lobby that it last entered by an {@code OrFail} method. */
    public long sessionId() {
        return sessionId;
    }

    /** Sets the revision in whose layout JOIN_LOBBY is sent. The supplier is not called before the first join. */
    public void setJoinLayout(Supplier<Revision> layout) {
        joinLayout = layout;
    }

    /** Returns the display name. It differs from the user name, to expose a server that confuses the two. */
    public String displayName() {
        return username.toUpperCase(Locale.ROOT);
    }

    /** Returns the valid account that {@link #createUserOrFail} creates. */
    public Secrets account() {
        return new Secrets(username, displayName(), "p@example.org", PASSWORD);
    }

    /** Exchanges hellos, which every encrypted request needs first. Returns this client. */
    public ScriptedClient helloOrFail() {
        return acceptHelloReply(connection.request(new HelloFromClient(revision.version()), HelloFromServer.class));
    }

    /** Keeps the server's key, and returns this client. Fails the case on a refusal or an unusable key. */
    public ScriptedClient acceptHelloReply(HelloFromServer hello) {
        requireEqual("the answer", Answers.Hello.SUCCESS, hello.answer());
        try {
            serverKey = new EncryptingKey(hello.key());
        } catch (UnusableKeyException e) {
            throw NotPassedException.failed("a usable RSA key", String.valueOf(e.getMessage()));
        }
        return this;
    }

    private ClientMessage encrypt(ClientMessage.Encrypting request, Secrets secrets) {
        Bytes plaintext = secrets.plaintext(request.type(), revision);
        if (plaintext.size() > requireNonNull(serverKey).maxPlaintextByteCount()) {
            throw NotPassedException.notRun("the server's key is too short for " + plaintext.size() + " bytes");
        }
        return request.withCiphertext(serverKey.encrypt(plaintext, random));
    }

    public ClientMessage createUserRequest(Secrets account) {
        return encrypt(
                new CreateUser(account.username(), account.displayName(), account.email(), Bytes.EMPTY), account);
    }

    /** Sends CREATE_USER, and returns the Answer field of the reply. */
    public Answers.Registration createUser(Secrets account) {
        return connection
                .request(createUserRequest(account), UserCreation.class)
                .answer();
    }

    public ClientMessage loginRequest(String name, String password) {
        return encrypt(new Login(name, Bytes.EMPTY), new Secrets(name, "", "", password));
    }

    /** Sends LOGIN, and returns the reply. */
    public LoginReply logIn(String name, String password) {
        return connection.request(loginRequest(name, password), LoginReply.class);
    }

    /** Creates its own account, and returns this client. */
    public ScriptedClient createUserOrFail() {
        requireEqual("the answer", Answers.Registration.SUCCESS, createUser(account()));
        return this;
    }

    /** Logs in to its own account, and returns this client. */
    public ScriptedClient logInOrFail() {
        requireEqual(
                "the answer",
                Answers.Authentication.SUCCESS,
                logIn(username, PASSWORD).answer());
        return this;
    }

    /** Builds CREATE_LOBBY. With a null password the lobby is open to all. */
    public ClientMessage createLobbyRequest(String name, int maxPlayers, @Nullable String password) {
        CreateLobby request = new CreateLobby(name, maxPlayers, null, port, key.publicKey());
        return password == null ? request : encrypt(request, Secrets.password(password));
    }

    /** Sends CREATE_LOBBY with the user name as the lobby's name, and returns the reply. */
    public LobbyCreation createLobby(int maxPlayers, @Nullable String password) {
        return connection.request(createLobbyRequest(username, maxPlayers, password), LobbyCreation.class);
    }

    /** Creates a lobby and becomes its member, which in 1.1 takes a JOIN_LOBBY too. Returns this client. */
    public ScriptedClient createLobbyOrFail(String name, int maxPlayers, @Nullable String password) {
        LobbyCreation reply = connection.request(createLobbyRequest(name, maxPlayers, password), LobbyCreation.class);
        requireEqual("the answer", Answers.Creation.SUCCESS, reply.answer());
        lobbyId = reply.lobbyId();
        sessionId = reply.sessionId();
        peerId = reply.peerId();
        if (revision.isLegacy()) {
            joinOrFail(lobbyId, requireNonNullElse(password, ""));
        }
        return this;
    }

    /** Sends JOIN_LOBBY, and does not wait for the reply. An empty password means none. */
    public void sendJoin(long id, String password) {
        Bytes address = connection.link().local().address();
        JoinLobby request = new JoinLobby(
                id, password, address.size() == 4 ? address : Bytes.fromHex("7f000001"), port, key.publicKey());
        connection.send(Codec.encode(request, Channel.SERVER, joinLayout.get()));
    }

    /** Sends JOIN_LOBBY, and returns the reply. */
    public JoinedLobby join(long id, String password) {
        sendJoin(id, password);
        return connection.expect(JoinedLobby.class);
    }

    /**
     * Joins a lobby, and returns the reply. In 1.1 that has no peer ID field, so the client looks its key up in the
     * list of members.
     */
    public JoinedLobby joinOrFail(long id, String password) {
        JoinedLobby reply = join(id, password);
        requireEqual("the answer", Answers.Join.SUCCESS, reply.answer());
        lobbyId = id;
        sessionId = reply.sessionId();
        peerId = !revision.isLegacy()
                ? reply.peerId()
                : reply.clients().stream()
                        .filter(info -> info.key().equals(key.publicKey()))
                        .map(PeerInfo::peerId)
                        .findFirst()
                        .orElseThrow(() ->
                                NotPassedException.failed("the joiner in the client list", "a list without its key"));
        return reply;
    }

    /** Sends GET_LOBBY_LIST, and returns the lobbies in the reply. */
    public List<LobbyListing> listLobbies() {
        return connection.request(new GetLobbyList(), LobbyList.class).lobbies();
    }

    /** Takes the UPDATE_CLIENT_STATUS that gives this status for another client, or for this one. */
    public UpdateClientStatus expectStatusUpdate(Answers.Status status, ScriptedClient about) {
        return connection.expect(
                UpdateClientStatus.class,
                "UPDATE_CLIENT_STATUS peer " + about.peerId() + " " + status,
                update -> update.status() == status && update.peerId() == about.peerId());
    }

    /**
     * Fails the case if a reply grants a request that was sent out of state. The server may refuse such a request,
     * ignore it, or close the connection.
     */
    public <T extends ServerMessage> void expectNoSuccess(Class<T> replyType) {
        connection.expectNo(replyType, "success", message -> !message.isRefusal());
    }

    /**
     * Fails the case unless the server's description has this client's name, port and key, and its address is not
     * byte-reversed.
     */
    public void requireDescribedBy(PeerInfo info) {
        requireEqual("the display name", displayName(), info.displayName());
        requireEqual("the port", port, info.endpoint().port());
        requireEqual("the key", key.publicKey().label(), info.key().label());
        Bytes own = connection.link().local().address();
        boolean isReversed =
                !own.equals(own.reversed()) && info.endpoint().address().equals(own.reversed());
        require(
                !isReversed,
                "the address " + Endpoint.format(own) + " in network order",
                info.endpoint().host());
    }
}
