package dgmtap.reference.dgmt.server;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.link.DgmtLink;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One end of a connection. It sends what a test tells it to, and collects the messages that it receives. */
public final class ScriptedParty implements DgmtLink.Receiver {
    private static final SecureRandom RANDOM = new SeededRandom(3);
    private static final Map<Boolean, SigningKey> KEYS = Map.of(
            false, SigningKey.generate(Revision.LATEST, RANDOM), true, SigningKey.generate(Revision.V1_1_0_1, RANDOM));

    public final DgmtLink link;
    public final Host host;
    public final SigningKey key;

    private final ServerFixture fixture;
    private final Channel channel;
    private final Revision revision;
    private final List<DgmtMessage> received = new ArrayList<>();

    public ScriptedParty(ServerFixture fixture, Host host, Channel channel, Revision revision) {
        this.fixture = fixture;
        this.host = host;
        this.channel = channel;
        this.revision = revision;
        this.link = new DgmtLink(host, channel, this);
        this.key = KEYS.get(revision.isLegacy());
    }

    public ScriptedParty connect(Endpoint remote) {
        host.connect(remote, link);
        fixture.settle();
        return this;
    }

    /** Lets the network settle, and returns the messages received since the last call. */
    public List<DgmtMessage> takeReceived() {
        fixture.settle();
        List<DgmtMessage> messages = List.copyOf(received);
        received.clear();
        return messages;
    }

    /** Sends the messages, and returns {@link #takeReceived}. */
    public List<DgmtMessage> exchange(DgmtMessage... messages) {
        Stream.of(messages).forEach(message -> link.send(message, revision));
        return takeReceived();
    }

    /** Sends a request, and returns its reply, which must be the only message. */
    public <T> T request(DgmtMessage request, Class<T> answer) {
        takeReceived();
        List<DgmtMessage> messages = exchange(request);
        assertThat(messages).hasSize(1);
        return answer.cast(messages.get(0));
    }

    public ScriptedParty sendHello() {
        assertThat(request(new HelloFromClient(revision.version()), HelloFromServer.class)
                        .isRefusal())
                .isFalse();
        return this;
    }

    public Bytes encrypt(Secrets secrets, MessageType type) {
        try {
            return new EncryptingKey(ServerFixture.KEY.publicKey(revision))
                    .encrypt(secrets.plaintext(type, revision), RANDOM);
        } catch (UnusableKeyException e) {
            throw new AssertionError(e);
        }
    }

    public Answers.Registration register(String name, String email, String password) {
        Bytes ciphertext = encrypt(new Secrets(name, name, email, password), MessageType.CREATE_USER);
        return request(new CreateUser(name, name, email, ciphertext), UserCreation.class)
                .answer();
    }

    public Login login(String name, String password) {
        return new Login(name, encrypt(new Secrets(name, "", "", password), MessageType.LOGIN));
    }

    public Answers.Authentication tryLogin(String name, String password) {
        return request(login(name, password), LoginReply.class).answer();
    }

    public ScriptedParty logIn(String name) {
        register(name, "a@b", ServerFixture.PASSWORD);
        assertThat(tryLogin(name, ServerFixture.PASSWORD).isSuccess()).isTrue();
        return this;
    }

    public LobbyCreation create(String name, int maxPlayers, String password) {
        Bytes ciphertext = password == null ? null : encrypt(Secrets.password(password), MessageType.CREATE_LOBBY);
        return request(new CreateLobby(name, maxPlayers, ciphertext, 4000, key.publicKey()), LobbyCreation.class);
    }

    /** Creates a lobby and, in 1.1, joins it. */
    public long open(int maxPlayers) {
        long id = create("den", maxPlayers, null).lobbyId();
        if (revision.isLegacy()) {
            join(id, "");
        }
        return id;
    }

    public JoinLobby joinRequest(long lobbyId, String password) {
        return new JoinLobby(lobbyId, password, Bytes.fromHex("cb007101"), 4001, key.publicKey());
    }

    public JoinedLobby join(long lobbyId, String password) {
        return request(joinRequest(lobbyId, password), JoinedLobby.class);
    }

    public List<LobbyListing> list() {
        return request(new GetLobbyList(), LobbyList.class).lobbies();
    }

    public boolean isDropped() {
        fixture.settle();
        return link.isClosed();
    }

    @Override
    public void opened() {}

    @Override
    public void frame(Bytes frame) {
        received.add(Codec.decodeLeniently(frame, channel, revision).message());
    }

    @Override
    public void lost(String reason) {}
}
