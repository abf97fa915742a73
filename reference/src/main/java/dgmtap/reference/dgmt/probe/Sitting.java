package dgmtap.reference.dgmt.probe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.Summary;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.probe.Outcome;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One visit of a client under test: the lobby, and the game. Each stage is set up when the first case asks for it, so
 * that any case can run by itself.
 */
final class Sitting implements AutoCloseable {
    static final String LOBBY = "probe";

    /** The client, its host, and a member for each case that may leave one. */
    private static final int MAX_PLAYERS = 8;

    final Setting setting;
    final Tap tap;
    final Transcript transcript = new Transcript();
    final Reception reception;
    final Company company;
    final boolean isCompatible;

    private final Duration timeToCome;
    private final Consumer<String> instructions;
    private final Once<Opponent> host = new Once<>(this::openLobby);
    private final Once<PeerInfo> subject = new Once<>(this::awaitJoin);
    private final Once<Opponent> linkedHost = new Once<>(this::linkHost);
    private final Once<Bout> bout = new Once<>(() -> new Bout(this));
    private final Once<Summary> summary = new Once<>(this::examine);
    private @Nullable String loss;

    Sitting(Setting setting, boolean compatible, Duration timeToCome, Consumer<String> instructions) {
        this.setting = setting;
        this.company = new Company(this);
        this.isCompatible = compatible;
        this.timeToCome = timeToCome;
        this.instructions = instructions;
        this.tap = new Tap(setting.stage().host(), setting.recording());
        this.reception = new Reception(setting, tap, compatible, timeToCome, instructions, this::log);
    }

    /** What the server says of the client helps a user who is stuck before the lobby, and explains later cases. */
    private void log(String line) {
        if (subject.ifReached().isEmpty()) {
            instructions.accept("  server: " + line);
        } else {
            transcript.note("server: " + line);
        }
    }

    Revision revision() {
        return reception.revision();
    }

    boolean picks(String caseId) {
        return PeerProbe.labels().stream()
                .filter(setting.picks())
                .anyMatch(label -> label.id().equals(caseId));
    }

    Opponent newOpponent(int keyNumber) {
        Revision revision = Verdict.given(this::revision);
        SigningKey key = setting.keys().get(revision, keyNumber);
        String name = Trial.freshName(LOBBY, setting.random());
        Client client = new Client(reception.connectOwn(name), name, key, revision, setting.random());
        return new Opponent(this, client.greet().registered().loggedIn(), keyNumber);
    }

    /** The client waits meanwhile, since it may ask for the list of lobbies only once. */
    private Opponent openLobby() {
        Verdict.given(this::revision);
        return reception.whileWithholding(() -> {
            Opponent creator = newOpponent(0);
            creator.client.hosting(LOBBY, MAX_PLAYERS, null);
            return creator;
        });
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
        return subject.ifReached().isPresent() && reception.hasLostClient();
    }

    /** Why the server has closed the connection of the client in the lobby, if it was the server. */
    Optional<String> expulsion() {
        return hasLostClient() ? reception.expulsion() : Optional.empty();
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

    private Summary examine() {
        return setting.stage().call(tap::endExamination);
    }

    /** Judges what {@code check} has found against the client, of the codes that are picked. */
    void judge(Predicate<String> codes) {
        Set<String> names = new HashSet<>(reception.clientEnds());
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
            reception.awaitDeparture(Duration.ofSeconds(3));
        }
        reception.close();
    }
}
