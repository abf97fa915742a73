package dgmtap.reference.dgmt.server;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.field.Cursor;
import dgmtap.field.MalformedException;
import dgmtap.reference.dgmt.link.DgmtLink;
import dgmtap.reference.dgmt.store.StoreException;
import dgmtap.reference.host.Host;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The server's side of one connection. It handles the hello, and dispatches each later request. */
final class ClientSession implements DgmtLink.Receiver {
    private static final Duration HELLO_TIMEOUT = Duration.ofSeconds(20);
    /** A client is slowed to this rate, because each of its joins and leaves causes messages to other clients. */
    private static final int FRAMES_PER_SECOND = 200;

    final CompatibilityHints hints;

    private final Server server;
    private final DgmtLink link;
    private Host.Cancellable helloTimeout = Host.Cancellable.NOTHING;
    private Server.Admission admission = Server.Admission.ADMITTED;
    private @Nullable Revision revision;
    private Duration lastReceived = Duration.ZERO;
    private long second;
    private int framesThisSecond;

    /** Null until it has logged in. */
    @Nullable
    String username;

    String displayName = "";
    /** The lobby that it is in or, in 1.1, has created and may not have joined yet. */
    @Nullable
    HostedLobby lobby;

    ClientSession(Server server) {
        this.server = server;
        this.hints = new CompatibilityHints(server, this);
        this.link = new DgmtLink(server.host, Channel.SERVER, this);
    }

    DgmtLink link() {
        return link;
    }

    Revision revision() {
        return requireNonNullElse(revision, Revision.LATEST);
    }

    void send(ServerMessage message) {
        link.send(message, revision());
    }

    void log(String event) {
        server.settings.log().accept((username == null ? link.remote().toString() : username) + ": " + event);
    }

    /**
     * Runs slow work on another thread, and then the consumer on the host's. The client's next requests wait
     * meanwhile, so that replies keep their order. If the database fails, the client is dropped.
     */
    <T> void offload(Supplier<T> work, Consumer<T> then) {
        link.pause();
        server.host.<Runnable>offload(
                () -> {
                    try {
                        T result = work.get();
                        return () -> then.accept(result);
                    } catch (StoreException e) {
                        return () -> drop("the database failed: " + e.getMessage());
                    }
                },
                outcome -> {
                    if (!link.isClosed()) {
                        outcome.run();
                        link.resume();
                    }
                });
    }

    /**
     * Decrypts a request's secrets. Empty if the result has the wrong layout. It is slow: call it in {@link #offload}.
     */
    Optional<Secrets> decrypt(ClientMessage.Encrypting request) {
        try {
            return Optional.ofNullable(request.ciphertext())
                    .flatMap(server.settings.key()::decrypt)
                    .map(plaintext -> Secrets.read(Cursor.over(plaintext), request.type(), revision()));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    void drop(String reason) {
        link.close();
        lost(reason);
    }

    @Override
    public void opened() {
        admission = server.add(this, link.remote());
        helloTimeout = server.host.after(HELLO_TIMEOUT, () -> drop("it sent no hello"));
        if (admission == Server.Admission.CLOSED) {
            drop("there are too many connections");
        }
    }

    @Override
    public void lost(String reason) {
        helloTimeout.cancel();
        log("disconnected: " + reason);
        if (revision != null && server.host.now().minus(lastReceived).compareTo(DgmtLink.SILENCE_LIMIT) >= 0) {
            hints.observed(CompatibilityHints.Symptom.NO_KEEP_ALIVE);
        }
        server.remove(this, link.remote());
    }

    @Override
    public void frame(Bytes frame) {
        lastReceived = server.host.now();
        long now = lastReceived.toSeconds();
        framesThisSecond = now == second ? framesThisSecond + 1 : 1;
        second = now;
        if (framesThisSecond <= FRAMES_PER_SECOND) {
            handle(frame);
            return;
        }
        link.pause();
        server.host.after(Duration.ofSeconds(now + 1).minus(server.host.now()), () -> link.resumeWith(frame));
    }

    private void handle(Bytes frame) {
        Decoded decoded = decode(frame);
        DgmtMessage message = decoded.message();
        if (decoded.fault() != null) {
            drop("its " + decoded.typeName() + " is malformed: "
                    + decoded.fault().problem());
        } else if (message instanceof HelloFromClient hello) {
            handleHello(hello);
        } else if (revision == null) {
            drop("it sent " + decoded.typeName() + " before its hello");
        } else if (message instanceof ClientMessage request) {
            if (request instanceof JoinLobby && revision == Revision.V1_2_0_4 && decoded.revision() != revision) {
                hints.observed(CompatibilityHints.Symptom.JOIN_WITHOUT_ADDRESS);
            }
            dispatch(request);
        } else if (!(message instanceof KeepAlive)) {
            log("ignored a frame of type " + decoded.typeName());
        }
    }

    /**
     * Accepts the layouts of both 1.2 revisions: the Java client of 2011 announces 1.2.0.4 and sends the JOIN_LOBBY of
     * 1.2.0.3.
     */
    private Decoded decode(Bytes frame) {
        Decoded lenient = Codec.decodeLeniently(frame, Channel.SERVER, revision());
        return lenient.revision().isLegacy() || revision().isLegacy()
                ? Codec.decode(frame, Channel.SERVER, revision())
                : lenient;
    }

    private void handleHello(HelloFromClient hello) {
        if (revision != null) {
            replyToHello(Answers.Hello.UNKNOWN_ERROR, "You have said hello already.");
            return;
        }
        revision = Revision.announcedAs(hello.version()).orElse(null);
        if (revision == null) {
            replyToHello(
                    Answers.Hello.WRONG_PROTOCOL_VERSION,
                    "This server speaks " + Arrays.toString(Revision.values()) + ".");
            drop("it announced " + hello.summary());
        } else if (admission != Server.Admission.ADMITTED) {
            replyToHello(Answers.Hello.UNKNOWN_ERROR, "The server is full.");
            drop("there are too many connections");
        } else {
            helloTimeout.cancel();
            link.demandKeepAlives(!server.settings.compatible());
            replyToHello(Answers.Hello.SUCCESS, "Welcome to the dgmtap reference server.");
            log("connected with " + hello.summary());
            if (revision == Revision.V1_2_0_3) {
                hints.observed(CompatibilityHints.Symptom.OLD_REVISION);
            }
        }
    }

    private void replyToHello(Answers.Hello answer, String text) {
        send(new HelloFromServer(answer, server.settings.key().publicKey(revision()), text));
    }

    private void dispatch(ClientMessage request) {
        if (request instanceof CreateUser registration) {
            server.accounts.register(this, registration);
        } else if (request instanceof Login login) {
            server.accounts.logIn(this, login);
        } else if (request instanceof CreateLobby creation) {
            server.lobbies.create(this, creation);
        } else if (request instanceof JoinLobby join) {
            server.lobbies.join(this, join);
        } else if (request instanceof GetLobbyList && username != null) {
            server.lobbies.list(this);
        } else if (lobby == null) {
            if (request instanceof StartGame) {
                send(new GameStarting(GameStarting.UNKNOWN_ERROR));
            }
            log("ignored " + request.type() + (username == null ? " before a login" : " outside a lobby"));
        } else if (request instanceof LeaveLobby) {
            server.lobbies.leave(this, true);
        } else {
            lobby.handle(this, request);
        }
    }
}
