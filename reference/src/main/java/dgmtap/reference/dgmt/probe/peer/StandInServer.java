package dgmtap.reference.dgmt.probe.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.NotPassedException;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.ScriptRunner;
import dgmtap.probe.SetupStep;
import dgmtap.probe.Transcript;
import dgmtap.probe.recording.LinkRecorder;
import dgmtap.probe.recording.RecordedLink;
import dgmtap.probe.recording.RecordingHost;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reference server that the probe runs for the client under test, and what it sees of that client. Every connection
 * that the probe did not open itself counts as the client's. Call the methods on the script's thread.
 */
final class StandInServer implements AutoCloseable {
    /** The size of the frame of HELLO_FROM_CLIENT. */
    private static final int HELLO_SIZE = 11;

    private final ProbeSettings settings;
    private final ScriptRunner runner;
    private final Duration userTimeout;
    private final Consumer<String> instructions;
    private final Consumer<String> clientLog;
    private final RecordingHost host;
    /** How the server's log names the probe's own clients: by address, and after a login by user name. */
    private final Set<String> ownNames = ConcurrentHashMap.newKeySet();

    private final MemoryStore store = new MemoryStore();
    private final Server server;
    private final SetupStep<RecordedLink> helloLink = new SetupStep<>(this::awaitHello);
    private Host.@Nullable ListeningSocket listening;
    /** The server's last log line about disconnecting the client. */
    private volatile String disconnection = "";

    private volatile boolean hasLeftLobby;

    /**
     * Makes a server that does not listen yet.
     *
     * @param userTimeout how long the user may take to connect the client
     * @param instructions is told what the user has to do
     * @param clientLog takes the lines of the server's log that are about the client, on the host's thread
     */
    StandInServer(
            ProbeSettings settings,
            LinkRecorder recorder,
            ServerKey key,
            boolean compatible,
            Duration userTimeout,
            Consumer<String> instructions,
            Consumer<String> clientLog) {
        this.settings = settings;
        this.runner = settings.runner();
        this.userTimeout = userTimeout;
        this.instructions = instructions;
        this.clientLog = clientLog;
        this.host = new RecordingHost(runner.host(), recorder);
        this.server = new Server(host, new Server.Settings(key, store, compatible, settings.random(), this::log));
    }

    private void log(String text) {
        if (ownNames.stream().anyMatch(name -> text.startsWith(name + ":"))) {
            return;
        } else if (text.contains(": disconnected: ")) {
            disconnection = text;
        } else if (text.contains(": left lobby ") && !isClientGone()) {
            hasLeftLobby = true;
        }
        clientLog.accept(text);
    }

    /** Starts listening for the client, and returns the address. */
    Endpoint listen(Endpoint local) throws IOException {
        try {
            return runner.call(() -> {
                try {
                    listening = server.listen(local);
                    return listening.endpoint();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** Returns the client's connections on which something was received. Call it on the host's thread. */
    private Stream<RecordedLink> clientLinks() {
        return host.acceptedLinks()
                .filter(link -> !link.firstBytes().isEmpty()
                        && !ownNames.contains(link.remote().toString()));
    }

    private static Optional<Revision> revisionOf(RecordedLink link) {
        return Codec.decode(link.firstBytes().first(HELLO_SIZE), Channel.SERVER, Revision.LATEST)
                                .message()
                        instanceof HelloFromClient hello
                ? Revision.announcedAs(hello.version())
                : Optional.empty();
    }

    /** Tells the user to connect, and returns the first connection that begins with the hello of a known revision. */
    private RecordedLink awaitHello() {
        instructions.accept(
                "Connect your client to " + requireNonNull(listening).endpoint() + ".");
        if (!runner.await(() -> clientLinks().findAny().isPresent(), userTimeout)) {
            throw NotPassedException.notRun("no client came in " + userTimeout.toSeconds() + " s");
        }
        // A client may try several versions, each on a new connection, so wait for one that is known.
        runner.await(() -> clientLinks().anyMatch(link -> revisionOf(link).isPresent()), settings.timeout());
        return runner.call(() -> clientLinks()
                        .filter(link -> revisionOf(link).isPresent())
                        .findFirst())
                .orElseThrow(() -> NotPassedException.failed(
                        "HELLO_FROM_CLIENT with a version that has a specification",
                        "the bytes "
                                + runner.call(() -> clientLinks()
                                        .findFirst()
                                        .orElseThrow()
                                        .firstBytes()
                                        .first(16))));
    }

    /**
     * Returns the revision of the client's hello. The first call waits for it, and every call throws {@link
     * NotPassedException} if none came.
     */
    Revision revision() {
        RecordedLink link = helloLink.get();
        return runner.call(() -> revisionOf(link).orElseThrow());
    }

    /**
     * Connects one of the probe's own clients, unrecorded. It dials the address that the client under test used, so
     * that the server announces it with an address that this client can reach.
     */
    ScriptedConnection connectOwnClient(String username) {
        ScriptedConnection connection = new ScriptedConnection(
                        settings, new Transcript(), Channel.SERVER, revision(), username)
                .connect(runner.call(helloLink.get()::local), null);
        ownNames.addAll(List.of(username, connection.link().local().toString()));
        runner.run(() -> connection.link().sendKeepAlives(true));
        return connection;
    }

    /** Runs the work, and delays all that the server sends to the client until the work is done. */
    <T> T whileHoldingOutput(Supplier<T> work) {
        runner.run(() -> clientLinks().forEach(link -> link.holdOutput(true)));
        try {
            return work.get();
        } finally {
            runner.run(() -> clientLinks().forEach(link -> link.holdOutput(false)));
        }
    }

    /** Returns the client's address and port on each of its connections, as findings name a culprit. */
    List<String> clientAddresses() {
        return runner.call(
                () -> clientLinks().map(link -> link.remote().toString()).toList());
    }

    private boolean isClientGone() {
        return clientLinks().noneMatch(RecordedLink::isOpen);
    }

    /** Returns whether all of the client's connections are closed. */
    boolean hasLostClient() {
        return runner.call(this::isClientGone);
    }

    /**
     * Returns why the server closed the client's last connection, or empty if the client closed it. Call it only once
     * the client is gone.
     */
    Optional<String> disconnectReason() {
        return runner.call(() -> clientLinks()
                .reduce((earlier, later) -> later)
                .filter(last -> !last.wasClosedByRemote())
                .map(last -> disconnection));
    }

    /** Returns whether the client has sent LEAVE_LOBBY or GAME_END. The probe's own clients send neither. */
    boolean hasLeftOrEndedGame() {
        return hasLeftLobby || !store.reports().isEmpty();
    }

    void awaitDisconnect(Duration timeout) {
        runner.await(this::isClientGone, timeout);
    }

    @Override
    public void close() {
        runner.run(() -> {
            Optional.ofNullable(listening).ifPresent(open -> open.listener().cancel());
            server.stop();
        });
    }
}
