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
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The connection to the server, and the first steps on it: the hello, logging in, and registering if need be. */
final class ServerConversation implements DgmtLink.Receiver {
    private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(30);
    /** How long a hello may go unanswered while there is another revision to try. */
    private static final Duration TIME_TO_ANSWER_HELLO = Duration.ofSeconds(5);
    /** A server that was started together with its peers may not be listening yet. */
    private static final int CONNECT_ATTEMPTS = 10;

    private static final Duration CONNECT_INTERVAL = Duration.ofMillis(500);

    private final Peer peer;
    private final Deque<Revision> revisions = new ArrayDeque<>();
    private DgmtLink link;
    private Host.Cancellable deadline = Host.Cancellable.NOTHING;
    private @Nullable EncryptingKey serverKey;
    private @Nullable LobbySearch lobby;
    private int attemptCount;
    private boolean hasTriedToRegister;

    ServerConversation(Peer peer) {
        this.peer = peer;
        this.link = new DgmtLink(peer.host, Channel.SERVER, this);
        Revision given = peer.settings.revision();
        revisions.addAll(given != null ? List.of(given) : List.of(Revision.values()));
        if (given == null && peer.settings.compatible()) {
            // Two of the three servers of 2011 take this one alone.
            revisions.remove(Revision.V1_2_0_3);
            revisions.addFirst(Revision.V1_2_0_3);
        }
    }

    void connect() {
        attemptCount++;
        link = new DgmtLink(peer.host, Channel.SERVER, this);
        peer.host.connect(peer.settings.server(), link);
    }

    Revision revision() {
        return revisions.getFirst();
    }

    Endpoint local() {
        return link.local();
    }

    void send(ClientMessage message) {
        // The Java server takes 1.2.0.4 alone, and yet reads the JOIN_LOBBY of 1.2.0.3.
        boolean leavesAddressOut = peer.settings.compatible() && revision() == Revision.V1_2_0_4;
        link.send(message, leavesAddressOut ? Revision.V1_2_0_3 : revision());
    }

    /** Sends a request, and gives up if the server then says nothing. */
    void ask(ClientMessage request) {
        send(request);
        deadline.cancel();
        deadline = peer.after(TIME_TO_ANSWER, () -> peer.finish("the server did not answer " + request.type()));
    }

    /** Sends a request with these secrets in its encrypted field. */
    void ask(ClientMessage.Encrypting request, Secrets secrets) {
        EncryptingKey key = requireNonNull(serverKey);
        Bytes plaintext = secrets.plaintext(request.type(), revision());
        if (plaintext.size() > key.maxPlaintextByteCount()) {
            peer.finish("the secrets of " + request.type() + " take " + plaintext.size()
                    + " bytes, and the server's key has room for " + key.maxPlaintextByteCount());
        } else {
            ask(request.withCiphertext(key.encrypt(plaintext, peer.random)));
        }
    }

    void close() {
        deadline.cancel();
        link.close();
        if (lobby != null) {
            lobby.close();
        }
    }

    @Override
    public void opened() {
        send(new HelloFromClient(revision().version()));
        Duration time = revisions.size() > 1 ? TIME_TO_ANSWER_HELLO : TIME_TO_ANSWER;
        deadline = peer.after(time, () -> tryNextRevision("it did not answer the hello in " + time.toSeconds() + " s"));
    }

    @Override
    public void lost(String reason) {
        if (!link.wasOpened() && attemptCount < CONNECT_ATTEMPTS && reason.equals(SocketErrors.REFUSED)) {
            peer.after(CONNECT_INTERVAL, this::connect);
        } else if (!link.wasOpened()) {
            peer.finish("cannot connect to " + peer.settings.server() + ": " + reason);
        } else if (serverKey == null) {
            tryNextRevision(reason);
        } else if (lobby == null || !lobby.canDoWithoutServer()) {
            peer.finish("lost the server: " + reason);
        }
    }

    /** The C++ server refuses a version by hanging up, and the Java server by saying nothing. */
    private void tryNextRevision(String reason) {
        link.close();
        deadline.cancel();
        String refusal = "the server did not accept revision " + revision() + ": " + reason;
        if (revisions.size() == 1) {
            peer.finish(refusal);
        } else {
            peer.log(refusal);
            revisions.removeFirst();
            connect();
        }
    }

    @Override
    public void frame(Bytes frame) {
        Decoded decoded = Codec.decode(frame, Channel.SERVER, revision());
        if (decoded.type() == MessageType.HELLO_FROM_SERVER && serverKey == null) {
            greeted(decoded);
        } else if (decoded.fault() != null) {
            peer.finish("the server's " + decoded.typeName() + " is malformed: "
                    + decoded.fault().problem());
        } else if (decoded.message() instanceof ServerMessage message && serverKey != null) {
            deadline.cancel();
            dispatch(message);
        }
    }

    /** A refusal may be laid out for any revision, or be bare, so only its answer byte is read. */
    private void greeted(Decoded decoded) {
        Bytes answer = decoded.frame().from(decoded.typeOffset() + 1).first(1);
        if (answer.equals(Bytes.fromHex("01"))) {
            tryNextRevision("it answered " + Answers.Hello.WRONG_PROTOCOL_VERSION);
        } else if (!(decoded.message() instanceof HelloFromServer hello)) {
            peer.finish("the server's hello is malformed: "
                    + requireNonNull(decoded.fault()).problem());
        } else if (hello.isRefusal()) {
            peer.finish("the server answered the hello with " + hello.summary());
        } else {
            try {
                serverKey = new EncryptingKey(hello.key());
                link.sendKeepAlives(!peer.settings.compatible());
                logIn();
            } catch (UnusableKeyException e) {
                peer.finish("the server's key cannot be used: " + e.getMessage());
            }
        }
    }

    private void logIn() {
        Secrets account = peer.settings.account();
        ask(new Login(account.username(), Bytes.EMPTY), account);
    }

    private void dispatch(ServerMessage message) {
        Secrets account = peer.settings.account();
        if (lobby != null) {
            lobby.handle(message);
        } else if (message instanceof LoginReply reply && !reply.isRefusal()) {
            peer.log("logged in as " + account.username() + " with revision " + revision());
            lobby = new LobbySearch(peer, this);
            lobby.begin();
        } else if (message instanceof LoginReply reply
                && reply.answer() == Answers.Authentication.UNKNOWN_USERNAME
                && !hasTriedToRegister) {
            hasTriedToRegister = true;
            ask(new CreateUser(account.username(), account.displayName(), account.email(), Bytes.EMPTY), account);
        } else if (message instanceof LoginReply) {
            peer.finish("cannot log in as " + account.username() + ": the server answered " + message.summary());
        } else if (message instanceof UserCreation creation) {
            registered(creation.answer());
        }
    }

    private void registered(Answers.Registration answer) {
        if (answer == Answers.Registration.SUCCESS || answer == Answers.Registration.USERNAME_EXISTS) {
            logIn();
            return;
        }
        String hint = answer == Answers.Registration.INVALID_PASSWORD
                ? "; a password has " + Credentials.passwordRule(revision())
                : "";
        peer.finish("cannot register " + peer.settings.account().username() + ": the server answered " + answer + hint);
    }
}
