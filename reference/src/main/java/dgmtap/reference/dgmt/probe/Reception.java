package dgmtap.reference.dgmt.probe;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.Outcome;
import dgmtap.probe.ScriptRunner;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The server that the client under test comes to, and what is seen of the client there. */
final class Reception implements AutoCloseable {
    private static final int SERVER_KEY_BITS = 1024;

    private final Setting setting;
    private final ScriptRunner stage;
    private final Tap tap;
    private final Duration timeToCome;
    private final Consumer<String> instructions;
    private final Consumer<String> clientLog;
    private final List<Tap.Watched> accepted = new ArrayList<>();
    /** The probe's own clients as the server's log calls them: by address, and after a login by name. */
    private final Set<String> ownNames = ConcurrentHashMap.newKeySet();

    private final MemoryStore store = new MemoryStore();
    private final Server server;
    private final Once<Tap.Watched> arrival = new Once<>(this::awaitHello);
    private Host.@Nullable ListeningSocket listening;
    private volatile String disconnection = "";
    private volatile boolean hasLeftLobby;

    Reception(
            Setting setting,
            Tap tap,
            boolean compatible,
            Duration timeToCome,
            Consumer<String> instructions,
            Consumer<String> clientLog) {
        this.setting = setting;
        this.stage = setting.stage();
        this.tap = tap;
        this.timeToCome = timeToCome;
        this.instructions = instructions;
        this.clientLog = clientLog;
        ServerKey key = ServerKey.generate(SERVER_KEY_BITS, setting.random());
        this.server = new Server(
                new ListeningHost(stage.host(), tap, accepted),
                new Server.Settings(key, store, compatible, setting.random(), this::log));
    }

    private void log(String line) {
        if (ownNames.stream().anyMatch(name -> line.startsWith(name + ":"))) {
            return;
        } else if (line.contains(": disconnected: ")) {
            disconnection = line;
        } else if (line.contains(": left lobby ") && !isClientGone()) {
            hasLeftLobby = true;
        }
        clientLog.accept(line);
    }

    /** On the host's thread. */
    Endpoint listen(Endpoint local) throws IOException {
        tap.beginExamination();
        listening = server.listen(local);
        return listening.endpoint();
    }

    private Stream<Tap.Watched> clientLinks() {
        return accepted.stream()
                .filter(link -> !link.opening.isEmpty()
                        && !ownNames.contains(link.remote().toString()));
    }

    private static Optional<Revision> revisionOf(Tap.Watched link) {
        return Codec.decode(link.opening.first(11), Channel.SERVER, Revision.LATEST)
                                .message()
                        instanceof HelloFromClient hello
                ? Revision.announcedAs(hello.version())
                : Optional.empty();
    }

    private Tap.Watched awaitHello() {
        instructions.accept(
                "Connect your client to " + requireNonNull(listening).endpoint() + ".");
        if (!stage.await(() -> clientLinks().findAny().isPresent(), timeToCome)) {
            throw Verdict.unknown("no client came in " + timeToCome.toSeconds() + " s");
        }
        // It may try one version after another.
        stage.await(() -> clientLinks().anyMatch(link -> revisionOf(link).isPresent()), setting.patience());
        return stage.call(() -> clientLinks()
                        .filter(link -> revisionOf(link).isPresent())
                        .findFirst())
                .orElseThrow(() -> new Verdict(
                        Outcome.FAILED,
                        "HELLO_FROM_CLIENT with a version that has a specification",
                        "the bytes "
                                + stage.call(() -> clientLinks()
                                        .findFirst()
                                        .orElseThrow()
                                        .opening
                                        .first(16))));
    }

    Revision revision() {
        Tap.Watched link = arrival.get();
        return stage.call(() -> revisionOf(link).orElseThrow());
    }

    /** It dials the address that the client used, so that the client can reach it there too. */
    Line connectOwn(String username) {
        Line line = new Line(setting, new Transcript(), Channel.SERVER, revision(), username)
                .dial(stage.call(arrival.get()::local), null);
        ownNames.addAll(List.of(username, line.link.local().toString()));
        stage.run(() -> line.link.sendKeepAlives(true));
        return line;
    }

    /** What the server sends to the client waits until this is done. */
    <T> T whileWithholding(Supplier<T> work) {
        stage.run(() -> clientLinks().forEach(link -> link.withhold(true)));
        try {
            return work.get();
        } finally {
            stage.run(() -> clientLinks().forEach(link -> link.withhold(false)));
        }
    }

    List<String> clientEnds() {
        return stage.call(
                () -> clientLinks().map(link -> link.remote().toString()).toList());
    }

    private boolean isClientGone() {
        return clientLinks().noneMatch(Tap.Watched::isOpen);
    }

    boolean hasLostClient() {
        return stage.call(this::isClientGone);
    }

    /** For a client that is gone: the server's reason, unless the client hung up. */
    Optional<String> expulsion() {
        return stage.call(() -> clientLinks()
                .reduce((earlier, later) -> later)
                .filter(last -> !last.hasHungUp())
                .map(last -> disconnection));
    }

    /** Whether the client has sent LEAVE_LOBBY or GAME_END, which the opponents never do. */
    boolean hasTakenLeave() {
        return hasLeftLobby || !store.reports().isEmpty();
    }

    void awaitDeparture(Duration limit) {
        stage.await(this::isClientGone, limit);
    }

    @Override
    public void close() {
        stage.run(() -> {
            Optional.ofNullable(listening).ifPresent(open -> open.listener().cancel());
            server.stop();
        });
    }
}
