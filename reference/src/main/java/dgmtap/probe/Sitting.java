package dgmtap.probe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.Summary;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.host.Host;
import dgmtap.server.Server;
import dgmtap.store.MemoryStore;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One visit of a client under test: the server that it talks to, the lobby, and the game. Each stage is set up when the
 * first case asks for it, so that any case can run by itself.
 */
final class Sitting implements AutoCloseable {
    static final String LOBBY = "probe";

    private static final int SERVER_KEY_BITS = 1024;
    /** The client, its host, and a member for each case that may leave one. */
    private static final int MAX_PLAYERS = 8;

    final Setting setting;
    final Tap tap;
    final Transcript transcript = new Transcript();
    final Company company;
    final boolean isCompatible;

    private final Duration timeToCome;
    private final Consumer<String> instructions;
    private final List<Tap.Watched> accepted = new ArrayList<>();
    private final Set<Endpoint> ownEnds = ConcurrentHashMap.newKeySet();
    private final MemoryStore store = new MemoryStore();
    private final Server server;
    private final Once<Tap.Watched> arrival = new Once<>(this::awaitHello);
    private final Once<Opponent> host = new Once<>(this::openLobby);
    private final Once<PeerInfo> subject = new Once<>(this::awaitJoin);
    private final Once<Opponent> linkedHost = new Once<>(this::linkHost);
    private final Once<Bout> bout = new Once<>(() -> new Bout(this));
    private final Once<Summary> summary = new Once<>(this::examine);
    private Host.@Nullable Listening listening;
    private volatile String disconnection = "";
    private volatile boolean hasLeftLobby;
    private @Nullable String loss;

    Sitting(Setting setting, boolean compatible, Duration timeToCome, Consumer<String> instructions) {
        this.setting = setting;
        this.company = new Company(this);
        this.isCompatible = compatible;
        this.timeToCome = timeToCome;
        this.instructions = instructions;
        this.tap = new Tap(setting.stage().host(), setting.recording());
        ServerKey key = ServerKey.generate(SERVER_KEY_BITS, setting.random());
        this.server = new Server(
                new ListeningHost(setting.stage().host(), tap, accepted),
                new Server.Settings(key, store, compatible, setting.random(), this::log));
    }

    /** What the server says of the client helps a user who is stuck before the lobby, and explains later cases. */
    private void log(String line) {
        if (line.startsWith(LOBBY) || ownEnds.stream().anyMatch(end -> line.startsWith(end + ":"))) {
            return;
        }
        disconnection = line.contains(": disconnected: ") ? line : disconnection;
        if (line.contains(": left lobby ") && clientLinks().anyMatch(Tap.Watched::isOpen)) {
            hasLeftLobby = true;
        }
        if (subject.ifReached().isEmpty()) {
            instructions.accept("  server: " + line);
        } else {
            transcript.note("server: " + line);
        }
    }

    boolean picks(String caseId) {
        return PeerProbe.labels().stream()
                .filter(setting.picks())
                .anyMatch(label -> label.id().equals(caseId));
    }

    /** On the host's thread. */
    Endpoint listen(Endpoint local) throws IOException {
        tap.beginExamination();
        listening = server.listen(local);
        return listening.endpoint();
    }

    private Stream<Tap.Watched> clientLinks() {
        return accepted.stream().filter(link -> !link.opening.isEmpty() && !ownEnds.contains(link.remote()));
    }

    private static Optional<Revision> revisionOf(Tap.Watched link) {
        return Codec.decode(link.opening.first(11), Channel.SERVER, Revision.LATEST)
                                .message()
                        instanceof HelloFromClient hello
                ? Revision.announcedAs(hello.version())
                : Optional.empty();
    }

    private Tap.Watched awaitHello() {
        Stage stage = setting.stage();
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
        return setting.stage().call(() -> revisionOf(link).orElseThrow());
    }

    /** It reaches the server at the address that the client used, so that the client can reach it there too. */
    Opponent newOpponent(int keyNumber) {
        Revision revision = Verdict.given(this::revision);
        SigningKey key = setting.keys().get(revision, keyNumber);
        String name = Trial.freshName(LOBBY, setting.random());
        Line line = new Line(setting, new Transcript(), Channel.SERVER, revision, name)
                .dial(setting.stage().call(arrival.get()::local), null);
        ownEnds.add(line.link.local());
        setting.stage().run(() -> line.link.sendKeepAlives(true));
        Client client = new Client(line, name, key, revision, setting.random());
        return new Opponent(this, client.greet().registered().loggedIn(), keyNumber);
    }

    /** The client waits meanwhile, since it may ask for the list of lobbies only once. */
    private Opponent openLobby() {
        Verdict.given(this::revision);
        return whileWithholding(() -> {
            Opponent creator = newOpponent(0);
            creator.client.hosting(LOBBY, MAX_PLAYERS, null);
            return creator;
        });
    }

    /** What the server sends to the client waits until this is done. */
    <T> T whileWithholding(Supplier<T> work) {
        setting.stage().run(() -> clientLinks().forEach(link -> link.withhold(true)));
        try {
            return work.get();
        } finally {
            setting.stage().run(() -> clientLinks().forEach(link -> link.withhold(false)));
        }
    }

    /** The lobby's creator. */
    Opponent host() {
        return host.get();
    }

    private PeerInfo awaitJoin() {
        Line line = Verdict.given(host::get).client.line;
        instructions.accept("Create a user, log in, and join the lobby named " + LOBBY + ".");
        return requireNonNull(line.expect(
                        UpdateClientStatus.class,
                        "the client to join, and the notice of that",
                        notice -> notice.joiner() != null,
                        timeToCome)
                .joiner());
    }

    PeerInfo subject() {
        return subject.get();
    }

    VerifyingKey subjectKey() {
        try {
            return VerifyingKey.of(subject().key());
        } catch (UnusableKeyException e) {
            throw new Verdict(Outcome.FAILED, "a usable key in JOIN_LOBBY", String.valueOf(e.getMessage()));
        }
    }

    private Opponent linkHost() {
        Verdict.given(this::subjectKey);
        return host.get().linked(false);
    }

    /** The lobby's creator, once the client has shaken hands with it. */
    Opponent linkedHost() {
        return linkedHost.get();
    }

    /** The client has dialled it on joining, and will not wait for ever. */
    void linkHostIfPossible() {
        try {
            linkedHost();
        } catch (Verdict toldByItsOwnCase) {
            transcript.note("there is no link to the creator");
        }
    }

    void instruct(String text) {
        instructions.accept(text);
    }

    Bout bout() {
        return bout.get();
    }

    /** What it sent on the way is worth judging, however far it got. */
    void playIfPossible() {
        try {
            bout();
        } catch (Verdict toldByOtherCases) {
            transcript.note("no game was played: " + toldByOtherCases.found);
        }
    }

    /** Whether the client was in the lobby, and is no longer connected to the server. */
    boolean hasLostClient() {
        return subject.ifReached().isPresent()
                && setting.stage().call(() -> clientLinks().noneMatch(Tap.Watched::isOpen));
    }

    /** Why the server has closed the client's connection, if it was the server. */
    Optional<String> expulsion() {
        boolean isLost = hasLostClient();
        boolean hasHungUp = setting.stage()
                .call(() -> clientLinks()
                        .reduce((earlier, later) -> later)
                        .map(Tap.Watched::hasHungUp)
                        .orElse(true));
        return isLost && !hasHungUp ? Optional.of(disconnection) : Optional.empty();
    }

    /** From now on, cases that need a living client are not run. */
    void giveUp(String reason) {
        loss = reason;
    }

    boolean hasGivenUp() {
        return loss != null;
    }

    void requireClient() {
        if (loss != null) {
            throw Verdict.unknown(loss);
        }
    }

    boolean hasPlayed() {
        return bout.ifReached().isPresent();
    }

    /** Whether the client has sent LEAVE_LOBBY or GAME_END, which the opponents never do. */
    boolean hasTakenLeave() {
        return hasLeftLobby || !store.reports().isEmpty();
    }

    private Summary examine() {
        return setting.stage().call(tap::endExamination);
    }

    /** Judges what {@code check} has found against the client, of the codes that are picked. */
    void judge(Predicate<String> codes) {
        Set<String> names = setting.stage()
                .call(() -> clientLinks()
                        .map(link -> link.remote().toString())
                        .collect(Collectors.toCollection(HashSet::new)));
        subject.ifReached().ifPresent(info -> names.add(info.displayName()));
        Tap.judge(summary.get().findings().stream()
                .filter(group -> codes.test(group.first().code()))
                .filter(group -> names.contains(
                        requireNonNullElse(group.first().culprit(), "").replaceFirst(" \\(as claimed by .*", ""))));
    }

    @Override
    public void close() {
        host.ifReached().ifPresent(Opponent::close);
        company.close();
        if (hasPlayed()) {
            // Left alone, a client finishes its game and says so.
            setting.stage().await(() -> clientLinks().noneMatch(Tap.Watched::isOpen), Duration.ofSeconds(3));
        }
        setting.stage().run(() -> {
            Optional.ofNullable(listening).ifPresent(open -> open.listener().cancel());
            server.stop();
        });
    }
}
