package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.given;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.Summary;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.probe.NotPassedException;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.SetupStep;
import dgmtap.probe.Transcript;
import dgmtap.probe.recording.LinkRecorder;
import dgmtap.reference.dgmt.probe.script.ProbeKeys;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings the client under test from its hello to a peer link with the lobby's creator, whom the probe plays. Each step
 * is taken when the first case needs it, so that any case can run alone. A step that did not pass throws the same
 * {@link NotPassedException} to every case that needs it. Call the methods on the script's thread.
 */
final class ClientUnderTest {
    private static final String LOBBY_NAME = "probe";

    /** Enough for the client, the creator, and every member that a handshake case may leave in the lobby. */
    private static final int MAX_PLAYERS = 8;

    private final ProbeSettings settings;
    private final ProbeKeys keys;
    private final LinkRecorder recorder;
    private final Duration userTimeout;
    private final Consumer<String> instructions;
    private final Transcript transcript = new Transcript();
    private final StandInServer server;
    private final SetupStep<ScriptedPeer> creator = new SetupStep<>(this::createLobby);
    private final SetupStep<JoinedClient> joined = new SetupStep<>(this::awaitJoin);
    private final SetupStep<ScriptedPeer> linkedCreator = new SetupStep<>(this::linkCreator);
    private final SetupStep<Summary> analysis = new SetupStep<>(this::endAnalysis);
    /** Why the cases that need a running client are not run, or null while they are. */
    private @Nullable String goneReason;

    /** {@link PeerProbe#PeerProbe} describes the parameters. */
    ClientUnderTest(
            ProbeSettings settings,
            ProbeKeys keys,
            boolean compatible,
            Duration userTimeout,
            Consumer<String> instructions) {
        this.settings = settings;
        this.keys = keys;
        this.userTimeout = userTimeout;
        this.instructions = instructions;
        this.recorder = new LinkRecorder(settings.runner().host(), settings.recording());
        this.server = new StandInServer(
                settings, recorder, keys.serverKey(), compatible, userTimeout, instructions, this::log);
    }

    /**
     * Before the join, shows the server's log to the user, who may be stuck. After it, adds the log to the transcript.
     */
    private void log(String line) {
        if (joined.ifDone().isEmpty()) {
            instructions.accept("  server: " + line);
        } else {
            transcript.note("server: " + line);
        }
    }

    /** Begins to analyse the traffic and to listen for the client, and returns the address. */
    Endpoint listen(Endpoint local) throws IOException {
        settings.runner().run(() -> recorder.beginAnalysis(new DgmtProtocol(DgmtOptions.DEFAULTS)));
        return server.listen(local);
    }

    StandInServer server() {
        return server;
    }

    /** Returns the transcript that all peer links write to. */
    Transcript transcript() {
        return transcript;
    }

    /** Tells the user what to do with the client. */
    void instruct(String text) {
        instructions.accept(text);
    }

    /** Returns a new peer that has logged in with the probe's key of that number, and is in no lobby yet. */
    ScriptedPeer newPeer(int keyNumber) {
        Revision revision = given(server::revision);
        SigningKey key = keys.signingKey(revision, keyNumber);
        String name = ScriptedClient.randomName(LOBBY_NAME, settings.random());
        ScriptedClient client =
                new ScriptedClient(server.connectOwnClient(name), name, key, revision, settings.random());
        client.helloOrFail().createUserOrFail().logInOrFail();
        return new ScriptedPeer(settings, recorder, transcript, joined::get, client);
    }

    /** Returns the creator of the lobby that the client is to join. */
    ScriptedPeer creator() {
        return creator.get();
    }

    /**
     * Delays the server's replies to the client until the lobby exists, because a client may request the list only
     * once.
     */
    private ScriptedPeer createLobby() {
        given(server::revision);
        return server.whileHoldingOutput(() -> {
            ScriptedPeer peer = newPeer(0);
            peer.client().createLobbyOrFail(LOBBY_NAME, MAX_PLAYERS, null);
            return peer;
        });
    }

    /** Waits until the client has joined the lobby, and returns its key. Fails the case if the key is unusable. */
    VerifyingKey joinedWithKey() {
        return joined.get().verifyingKey();
    }

    private JoinedClient awaitJoin() {
        ScriptedConnection connection = given(creator::get).client().connection();
        instruct("Create a user, log in, and join the lobby named " + LOBBY_NAME + ".");
        UpdateClientStatus join = connection.expect(
                UpdateClientStatus.class,
                "the client to join, and the notice of that",
                update -> update.joiner() != null,
                userTimeout);
        return new JoinedClient(requireNonNull(join.joiner()));
    }

    /** Returns the lobby's creator, once it has completed a handshake with the client. */
    ScriptedPeer linkedCreator() {
        return linkedCreator.get();
    }

    private ScriptedPeer linkCreator() {
        given(this::joinedWithKey);
        return creator().shakeHandsAsEarlierMember();
    }

    /**
     * Completes the creator's handshake even for a case that does not need it, because the client starts that handshake
     * when it joins, and may time out. A failure is left for the handshake's own case to report.
     */
    void linkCreatorIfPossible() {
        try {
            linkedCreator();
        } catch (NotPassedException e) {
            transcript.note("there is no link to the creator");
        }
    }

    /** Returns whether the client has joined the lobby, and has lost its connection to the server since. */
    boolean hasDisconnected() {
        return joined.ifDone().isPresent() && server.hasLostClient();
    }

    /** Returns the server's reason, if it was the server that disconnected the client after its join. */
    Optional<String> serverDisconnectReason() {
        return hasDisconnected() ? server.disconnectReason() : Optional.empty();
    }

    /** Makes {@link #requireNotGone} end all later cases with this reason. */
    void markGone(String reason) {
        goneReason = reason;
    }

    boolean isMarkedGone() {
        return goneReason != null;
    }

    /** Ends the case as not run if the client crashed, or was disconnected, in an earlier case. */
    void requireNotGone() {
        if (goneReason != null) {
            throw NotPassedException.notRun(goneReason);
        }
    }

    /**
     * Returns what {@code check} finds against the client, worst first, among the finding codes that the predicate
     * accepts. The first call ends the analysis, so later traffic is not included.
     */
    Stream<Summary.FindingGroup> findings(Predicate<String> codes) {
        Set<String> names = new HashSet<>(server.clientAddresses());
        joined.ifDone().ifPresent(client -> names.add(client.info().displayName()));
        return analysis.get().findings().stream()
                .filter(group -> codes.test(group.first().code()))
                .filter(group -> names.contains(
                        requireNonNullElse(group.first().culprit(), "").replaceFirst(" \\(as claimed by .*", "")));
    }

    private Summary endAnalysis() {
        return settings.runner().call(recorder::endAnalysis);
    }

    /** Closes the creator's connections, if the lobby was created. */
    void closeCreator() {
        creator.ifDone().ifPresent(ScriptedPeer::close);
    }
}
