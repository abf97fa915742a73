package dgmtap.probe;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.crypto.SeededRandom;
import dgmtap.dgmt.wire.Revision;
import dgmtap.peer.Misbehaviour;
import dgmtap.peer.Peer;
import dgmtap.peer.PeerSettings;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The reference peer under the probe, and a user who may restart it when the probe asks. */
abstract class PeerProbeFixture {
    final Proving proving = new Proving("192.0.2.1", "10.0.0.1");
    final Tamper peer = proving.subject;
    final List<String> instructions = new ArrayList<>();
    int roundCount;
    Misbehaviour misbehaviour;
    private Consumer<Tamper> startClient;
    /** The faults of the client that the user starts when asked to. Null for a user who does nothing. */
    Consumer<Tamper> restartedClient;

    int restartCount;

    Map<String, Outcome> unpassed() {
        return proving.results.stream()
                .filter(result -> result.outcome() != Outcome.PASSED)
                .collect(Collectors.toMap(result -> result.label().id(), Result::outcome));
    }

    void probe(Revision revision, String pattern) throws IOException {
        PeerSettings settings = new PeerSettings(
                Proving.SERVER,
                null,
                PeerSettings.account("me", PeerSettings.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan("probe", 0, null, Set.of()),
                new PeerSettings.PlayStyle(roundCount, PenaltyRule.NONE, PeerSettings.Topology.MESH, misbehaviour),
                revision,
                false);
        startClient = host -> new Peer(
                        host,
                        settings,
                        new SeededRandom(6 + restartCount),
                        new Peer.Observer(line -> {}, failure -> {}))
                .start();
        Consumer<String> user = instruction -> {
            instructions.add(instruction);
            if (restartedClient != null && instruction.contains("Restart it")) {
                peer.after(Duration.ofSeconds(3), this::restartClient);
            }
        };
        try (PeerProbe probe = new PeerProbe(proving.setting(pattern), false, Duration.ofSeconds(20), user)) {
            probe.listen(Proving.SERVER);
            startClient.accept(peer);
            probe.run();
        }
    }

    void restartClient() {
        Tamper client = new Tamper(proving.network.host(
                Endpoint.parse("10.0.1." + ++restartCount + ":0").address()));
        restartedClient.accept(client);
        startClient.accept(client);
    }

    void breakEveryClient(Consumer<Tamper> fault) {
        fault.accept(peer);
        restartedClient = fault;
    }
}
