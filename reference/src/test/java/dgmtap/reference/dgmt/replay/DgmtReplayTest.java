package dgmtap.reference.dgmt.replay;

import static dgmtap.replay.ReplayFixture.faults;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Revision;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.generate.DgmtGenerator;
import dgmtap.reference.dgmt.generate.Scenario;
import dgmtap.reference.dgmt.peer.CachedKeys;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.probe.ProbeFixture;
import dgmtap.reference.dgmt.probe.TamperingHost;
import dgmtap.reference.dgmt.probe.server.cases.BrokenServers;
import dgmtap.reference.dgmt.probe.server.cases.ServerCases;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.server.ServerFixture;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.replay.ReplayFixture;
import dgmtap.replay.ReplayResult;
import dgmtap.replay.script.Script;
import dgmtap.replay.script.Step;
import dgmtap.tcp.Segmenter;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class DgmtReplayTest {
    private static final DgmtProtocol PROTOCOL = new DgmtProtocol(DgmtOptions.DEFAULTS);

    private final SecureRandom random = new SeededRandom(7);
    private ReplayFixture fixture;

    private record Game(Script script, ServerKey key) {}

    private static Game generate(Revision revision) throws Exception {
        List<Packet> packets = new ArrayList<>();
        PeerSettings.PlayStyle style =
                new PeerSettings.PlayStyle(30, PenaltyRule.NONE, PeerSettings.Topology.MESH, null);
        DgmtGenerator generator = new DgmtGenerator(
                new Scenario(revision, 1, 3, style, true, 1),
                Segmenter.ofPackets(packet -> packets.add(packet.get())),
                line -> {},
                new CachedKeys());
        generator.run();
        return new Game(ReplayFixture.scriptOf(PROTOCOL, packets), generator.serverKey());
    }

    /** Starts a fresh server, with the fault that a case of the probe finds, or with none for null. */
    private void startServer(String caseId) throws IOException {
        fixture = new ReplayFixture();
        fixture.speed = 1;
        TamperingHost host = new TamperingHost(fixture.serverHost);
        if (caseId != null) {
            BrokenServers.breakFor(caseId, host);
        }
        new Server(
                        host,
                        new Server.Settings(
                                ServerFixture.KEY, new MemoryStore(), false, new SeededRandom(3), line -> {}))
                .listen(ReplayFixture.UPSTREAM);
    }

    private ReplayResult replay(Script script, ServerKey key) {
        return fixture.replay(script, new DgmtMapping(script, key, random));
    }

    @ParameterizedTest
    @EnumSource(names = {"V1_2_0_4", "V1_1_0_0"})
    void aGameReplaysAgainAndAgainWithOrWithoutTheKey(Revision revision) throws Exception {
        Game game = generate(revision);
        startServer(null);
        fixture.speed = Double.POSITIVE_INFINITY;
        for (ServerKey key : new ServerKey[] {null, game.key}) {
            ReplayResult result = replay(game.script, key);
            assertThat(faults(result)).isEmpty();
            assertThat(result.comparedCount()).isGreaterThan(30);
        }
    }

    @Test
    void accountsThatTheRecordingOnlyLogsInToAreCreatedAndSlowClientsAreKeptAlive() throws Exception {
        Script whole = generate(Revision.LATEST).script;
        // Each bot tries to log in, registers, and logs in again. Only the last is kept.
        Set<Long> registered = new HashSet<>();
        List<Step> steps = new ArrayList<>();
        for (Step step : whole.steps()) {
            String type = step.decode(PROTOCOL).type();
            if (registered.contains(step.connection()) || type.startsWith("HELLO")) {
                steps.add(step);
            } else if (type.equals("USER_CREATION")) {
                registered.add(step.connection());
            }
        }
        startServer(null);
        fixture.speed = 0.1;
        ReplayResult result = replay(new Script(PROTOCOL, steps, List.of(), false, false), null);
        assertThat(faults(result)).isEmpty();
        assertThat(result.notes())
                .filteredOn(note -> note.endsWith("was created first"))
                .hasSize(4);
    }

    static Stream<String> caseIds() {
        String sample = "login-bad-password|create-unique-id|kick-notices|frame-joined|keep-alive-demanded";
        // A replay sends each frame whole.
        return ServerCases.all().labels().stream()
                .map(label -> label.id())
                .filter(id -> !id.equals("frame-split"))
                .filter(id -> System.getProperty("dgmtap.exhaustive") != null || id.matches(sample));
    }

    /** The probe's run of a case against the sound server is a recording that touches the case's fault. */
    @ParameterizedTest
    @MethodSource("caseIds")
    void aRecordingOfEachCaseTellsTheSoundServerFromTheBrokenOne(String id) throws Exception {
        ProbeFixture probe = ProbeFixture.forServer();
        probe.probeServer(Revision.LATEST, id);
        Script script = ReplayFixture.scriptOf(PROTOCOL, probe.packets);
        startServer(null);
        assertThat(faults(replay(script, ServerFixture.KEY))).isEmpty();
        startServer(id);
        ReplayResult broken = replay(script, ServerFixture.KEY);
        assertThat(faults(broken)).isNotEmpty();
        // A session ID that can be guessed is only a warning.
        assertThat(broken.verdict())
                .isEqualTo(id.equals("create-session-id") ? ReplayResult.Verdict.SAME : ReplayResult.Verdict.DIFFERENT);
    }
}
