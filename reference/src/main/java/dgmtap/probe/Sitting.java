package dgmtap.probe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One visit of a client under test: the server that it talks to, the lobby, and the game. Each stage is set up when the
 * first case asks for it, so that any case can run by itself.
 */
final class Sitting implements AutoCloseable {
    static final String LOBBY = "probe";

    private static final int SERVER_KEY_BITS = 1024;
    private static final int MAX_PLAYERS = 4;
    private static final int KEY_COUNT = 4;
    /** Long enough for the client to have the server's notice of a join or a leave. */
    private static final Duration NOTICE_TIME = Duration.ofMillis(300);

    final Setting setting;
    final Tap tap;
    final Transcript transcript = new Transcript();

    private final Duration timeToCome;
    private final Consumer<String> instructions;
    private final List<Tap.Watched> accepted = new ArrayList<>();
    private final Set<Endpoint> ownEnds = ConcurrentHashMap.newKeySet();
    private final List<Opponent> opponents = new ArrayList<>();
    private final Server server;
    private final Once<Tap.Watched> arrival = new Once<>(this::awaitHello);
    private final Once<Opponent> host = new Once<>(this::openLobby);
    private final Once<PeerInfo> subject = new Once<>(this::awaitJoin);
    private final Once<Opponent> linkedHost = new Once<>(this::linkHost);
    private final Once<Bout> bout = new Once<>(() -> new Bout(this));
    private final Once<Summary> summary = new Once<>(this::examine);
    private Host.@Nullable Listening listening;

    /** A stage that is reached once. If that fails, it fails alike for everyone who asks. */
    private static final class Once<T> {
        private final Supplier<T> work;
        private @Nullable T result;
        private @Nullable Verdict failure;

        Once(Supplier<T> work) {
            this.work = work;
        }

        T get() {
            try {
                result = result != null || failure != null ? result : work.get();
            } catch (Verdict verdict) {
                failure = verdict;
            }
            if (result == null) {
                throw requireNonNull(failure);
            }
            return result;
        }
    }

    Sitting(Setting setting, boolean compatible, Duration timeToCome, Consumer<String> instructions) {
        this.setting = setting;
        this.timeToCome = timeToCome;
        this.instructions = instructions;
        this.tap = new Tap(setting.stage().host(), setting.recording());
        ServerKey key = ServerKey.generate(SERVER_KEY_BITS, setting.random());
        this.server = new Server(
                new ListeningHost(setting.stage().host(), tap, accepted),
                new Server.Settings(key, new MemoryStore(), compatible, setting.random(), this::log));
    }

    /** What the server has to say of the client helps a user who is stuck before the lobby. */
    private void log(String line) {
        if (subject.result == null
                && !line.startsWith("probe")
                && ownEnds.stream().noneMatch(end -> line.startsWith(end + ":"))) {
            instructions.accept("  server: " + line);
        }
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
    private Opponent newOpponent() {
        Revision revision = Verdict.given(this::revision);
        String name = Trial.freshName(LOBBY, setting.random());
        Line line = new Line(setting, new Transcript(), Channel.SERVER, revision, name)
                .dial(setting.stage().call(arrival.get()::local), null);
        ownEnds.add(line.link.local());
        setting.stage().run(() -> line.link.sendKeepAlives(true));
        SigningKey key = setting.keys().get(revision, opponents.isEmpty() ? 0 : 1 + opponents.size() % (KEY_COUNT - 1));
        Opponent opponent = new Opponent(this, new Client(line, name, key, revision, setting.random()));
        opponents.add(opponent);
        opponent.client.greet().registered().loggedIn();
        return opponent;
    }

    private Opponent openLobby() {
        Opponent creator = newOpponent();
        IntStream.range(0, KEY_COUNT).forEach(number -> setting.keys().get(creator.client.revision, number));
        creator.client.hosting(LOBBY, MAX_PLAYERS, null);
        return creator;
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

    /** A new member, of whom the client has been told. */
    Opponent newcomer() {
        return newcomer(false);
    }

    /** If the notice is withheld, it is until {@link #releaseNotices}. */
    Opponent newcomer(boolean withholdsNotice) {
        Verdict.given(this::subjectKey);
        setting.stage().pause(NOTICE_TIME);
        Opponent opponent = Verdict.given(this::newOpponent);
        setting.stage().run(() -> clientLinks().forEach(link -> link.withhold(withholdsNotice)));
        Verdict.given(() -> opponent.client.joined(host.get().client.lobbyId, ""));
        setting.stage().pause(NOTICE_TIME);
        return opponent;
    }

    void releaseNotices() {
        setting.stage().run(() -> clientLinks().forEach(link -> link.withhold(false)));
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
            transcript.add("no game was played: " + toldByOtherCases.found, Bytes.EMPTY);
        }
    }

    /** Whether the client was in the lobby, and is no longer connected to the server. */
    boolean hasLostClient() {
        return subject.result != null
                && setting.stage().call(() -> clientLinks().noneMatch(Tap.Watched::isOpen));
    }

    boolean hasPlayed() {
        return bout.result != null;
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
        Optional.ofNullable(subject.result).ifPresent(info -> names.add(info.displayName()));
        Tap.judge(summary.get().findings().stream()
                .filter(group -> codes.test(group.first().code()))
                .filter(group -> names.contains(
                        requireNonNullElse(group.first().culprit(), "").replaceFirst(" \\(as claimed by .*", ""))));
    }

    @Override
    public void close() {
        opponents.forEach(Opponent::close);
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
