package dgmtap.reference.dgmt.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.net.SocketErrors;
import dgmtap.reference.dgmt.link.DgmtLink;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.context.SigningKeySource;
import dgmtap.reference.dgmt.peer.game.LocalPlayer;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The connection to the server. It negotiates the revision, logs in, and registers the account if the server does not
 * know it. After the login it passes every message on to a {@link LobbySearch}.
 */
final class ServerConnection implements DgmtLink.Receiver {
    private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(30);
    /** How long to wait for the reply to a hello if there is another revision to try. */
    private static final Duration HELLO_TIMEOUT = Duration.ofSeconds(5);
    /** A server that was started together with its peers may not be listening yet. */
    private static final int CONNECT_ATTEMPTS = 10;

    private static final Duration CONNECT_INTERVAL = Duration.ofMillis(500);

    private final PeerContext context;
    private final LocalPlayer player;
    private final SigningKeySource keys;
    private final Deque<Revision> revisions = new ArrayDeque<>();
    private DgmtLink link;
    private Host.Cancellable timeout = Host.Cancellable.NOTHING;
    private @Nullable EncryptingKey serverKey;
    private @Nullable LobbySearch lobby;
    private int attemptCount;
    private boolean hasTriedToRegister;

    ServerConnection(PeerContext context, LocalPlayer player, SigningKeySource keys) {
        this.context = context;
        this.player = player;
        this.keys = keys;
        this.link = new DgmtLink(context.host(), Channel.SERVER, this);
        Revision given = context.settings().revision();
        revisions.addAll(given != null ? List.of(given) : List.of(Revision.values()));
        if (given == null && context.settings().compatible()) {
            // Two of the three servers of 2011 accept only this revision.
            revisions.remove(Revision.V1_2_0_3);
            revisions.addFirst(Revision.V1_2_0_3);
        }
    }

    void connect() {
        attemptCount++;
        link = new DgmtLink(context.host(), Channel.SERVER, this);
        context.host().connect(context.settings().server(), link);
    }

    /** The revision that is being offered or, after the hello, the one that the server accepted. */
    Revision revision() {
        return revisions.getFirst();
    }

    Endpoint local() {
        return link.local();
    }

    void send(ClientMessage message) {
        // The Java server of 2011 accepts only 1.2.0.4, but expects JOIN_LOBBY in the layout of 1.2.0.3.
        boolean leavesAddressOut = context.settings().compatible() && revision() == Revision.V1_2_0_4;
        link.send(message, leavesAddressOut ? Revision.V1_2_0_3 : revision());
    }

    /** Sends a request. The peer fails if no message comes from the server within the timeout. */
    void request(ClientMessage request) {
        send(request);
        timeout.cancel();
        timeout = context.after(REPLY_TIMEOUT, () -> context.finish("the server did not answer " + request.type()));
    }

    /** Sends a request with these secrets in its encrypted field. */
    void request(ClientMessage.Encrypting request, Secrets secrets) {
        EncryptingKey key = requireNonNull(serverKey);
        Bytes plaintext = secrets.plaintext(request.type(), revision());
        if (plaintext.size() > key.maxPlaintextByteCount()) {
            context.finish("the secrets of " + request.type() + " take " + plaintext.size()
                    + " bytes, and the server's key has room for " + key.maxPlaintextByteCount());
        } else {
            request(request.withCiphertext(key.encrypt(plaintext, context.random())));
        }
    }

    void close() {
        timeout.cancel();
        link.close();
        if (lobby != null) {
            lobby.close();
        }
    }

    @Override
    public void opened() {
        send(new HelloFromClient(revision().version()));
        Duration time = revisions.size() > 1 ? HELLO_TIMEOUT : REPLY_TIMEOUT;
        timeout =
                context.after(time, () -> tryNextRevision("it did not answer the hello in " + time.toSeconds() + " s"));
    }

    @Override
    public void lost(String reason) {
        if (!link.wasOpened() && attemptCount < CONNECT_ATTEMPTS && reason.equals(SocketErrors.REFUSED)) {
            context.after(CONNECT_INTERVAL, this::connect);
        } else if (!link.wasOpened()) {
            context.finish("cannot connect to " + context.settings().server() + ": " + reason);
        } else if (serverKey == null) {
            tryNextRevision(reason);
        } else if (lobby == null || !lobby.canFinishWithoutServer()) {
            context.finish("lost the server: " + reason);
        }
    }

    /**
     * Reconnects to offer the next revision, or fails if none is left. Of the servers of 2011, the C++ one refuses a
     * revision by disconnecting, and the Java one by not replying.
     */
    private void tryNextRevision(String reason) {
        link.close();
        timeout.cancel();
        String refusal = "the server did not accept revision " + revision() + ": " + reason;
        if (revisions.size() == 1) {
            context.finish(refusal);
        } else {
            context.log(refusal);
            revisions.removeFirst();
            connect();
        }
    }

    @Override
    public void frame(Bytes frame) {
        Decoded decoded = Codec.decode(frame, Channel.SERVER, revision());
        if (decoded.type() == MessageType.HELLO_FROM_SERVER && serverKey == null) {
            handleHello(decoded);
        } else if (decoded.fault() != null) {
            context.finish("the server's " + decoded.typeName() + " is malformed: "
                    + decoded.fault().problem());
        } else if (decoded.message() instanceof ServerMessage message && serverKey != null) {
            timeout.cancel();
            dispatch(message);
        }
    }

    /** A refusal may have the layout of any revision, or end early, so only its Answer field is read. */
    private void handleHello(Decoded decoded) {
        Bytes answer = decoded.frame().from(decoded.typeOffset() + 1).first(1);
        if (answer.equals(Bytes.fromHex("01"))) {
            tryNextRevision("it answered " + Answers.Hello.WRONG_PROTOCOL_VERSION);
        } else if (!(decoded.message() instanceof HelloFromServer hello)) {
            context.finish("the server's hello is malformed: "
                    + requireNonNull(decoded.fault()).problem());
        } else if (hello.isRefusal()) {
            context.finish("the server answered the hello with " + hello.summary());
        } else {
            try {
                serverKey = new EncryptingKey(hello.key());
                link.sendKeepAlives(!context.settings().compatible());
                logIn();
            } catch (UnusableKeyException e) {
                context.finish("the server's key cannot be used: " + e.getMessage());
            }
        }
    }

    private void logIn() {
        Secrets account = context.settings().account();
        request(new Login(account.username(), Bytes.EMPTY), account);
    }

    private void dispatch(ServerMessage message) {
        Secrets account = context.settings().account();
        if (lobby != null) {
            lobby.handle(message);
        } else if (message instanceof LoginReply reply && !reply.isRefusal()) {
            context.log("logged in as " + account.username() + " with revision " + revision());
            lobby = new LobbySearch(context, this, player, keys.keyFor(revision(), context.random()));
            lobby.begin();
        } else if (message instanceof LoginReply reply
                && reply.answer() == Answers.Authentication.UNKNOWN_USERNAME
                && !hasTriedToRegister) {
            hasTriedToRegister = true;
            request(new CreateUser(account.username(), account.displayName(), account.email(), Bytes.EMPTY), account);
        } else if (message instanceof LoginReply) {
            context.finish("cannot log in as " + account.username() + ": the server answered " + message.summary());
        } else if (message instanceof UserCreation creation) {
            handleRegistration(creation.answer());
        }
    }

    private void handleRegistration(Answers.Registration answer) {
        if (answer == Answers.Registration.SUCCESS || answer == Answers.Registration.USERNAME_EXISTS) {
            logIn();
            return;
        }
        String hint = answer == Answers.Registration.INVALID_PASSWORD
                ? "; a password has " + Credentials.passwordRule(revision())
                : "";
        context.finish("cannot register " + context.settings().account().username() + ": the server answered " + answer
                + hint);
    }
}
