package dgmtap.probe;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A case that leaves the client unable to go on must not decide a later case. */
class SpoiledClientTest extends PeerProbeFixture {
    /** As the Java client of 2011: it says nothing while a handshake is unfinished. This one also loads only once. */
    @ParameterizedTest
    @ValueSource(strings = {"rejects-wrong-lobby", "rejects-wrong-challenge", "rejects-(wrong|forged).*"})
    void aClientThatWaitsForEveryHandshakeToFinishPlaysWithoutARestart(String cases) throws IOException {
        peer.closesLinks = false;
        Map<Integer, Long> unfinished = new HashMap<>();
        peer.gets(ConnectionRequest.class, (link, m) -> {
            unfinished.put(m.handshake().initiatorId(), 0L);
            return m;
        });
        peer.sends(ConnectionAccepted.class, (link, m) -> {
            unfinished.put(m.handshake().initiatorId(), m.handshake().listenerChallenge());
            return m;
        });
        peer.gets(ConnectionAcknowledged.class, (link, m) -> {
            unfinished.remove(m.handshake().initiatorId(), m.handshake().listenerChallenge());
            return m;
        });
        AtomicInteger loads = new AtomicInteger();
        peer.sends(LoadedGame.class, (link, m) -> loads.incrementAndGet() == 1 && unfinished.isEmpty() ? m : null);
        probe(Revision.LATEST, "handshake-.*|accepts-(keep|early).*|plays|" + cases);

        assertThat(unpassed()).allSatisfy((id, outcome) -> assertThat(id).matches(cases));
        assertThat(instructions).noneMatch(each -> each.contains("Restart"));
    }

    private static void neverLoadAfterAKeepAlive(Tamper client) {
        client.on(KeepAlive.class, link -> client.sends(LoadedGame.class, (any, m) -> null));
    }

    @Test
    void aClientThatACaseLeavesUnableToPlayPlaysInAFreshLobby() throws IOException {
        breakEveryClient(SpoiledClientTest::neverLoadAfterAKeepAlive);
        probe(Revision.LATEST, "accepts-keep-alive|plays|sent-.*");

        // The fault itself must not vanish from the report.
        assertThat(proving.complaints()).singleElement().asString().contains("sent-messages WARNING", "LOADED_GAME");
        assertThat(restartCount).isOne();
    }

    @Test
    void aFailureThatAnEarlierFailureMayExplainIsNoAccusation() throws IOException {
        peer.on(KeepAlive.class, link -> {
            link.close();
            peer.sends(LoadedGame.class, (any, m) -> null);
        });
        probe(Revision.LATEST, "accepts-keep-alive|plays");

        assertThat(unpassed()).isEqualTo(Map.of("accepts-keep-alive", Outcome.FAILED, "plays", Outcome.NOT_RUN));
        assertThat(proving.results.get(1).found())
                .endsWith("(accepts-keep-alive) may be the cause, so try --from plays");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClientThatNeverPlaysStillFails(boolean isRestarted) throws IOException {
        breakEveryClient(client -> client.sends(Round.class, (link, m) -> null));
        restartedClient = isRestarted ? restartedClient : null;
        probe(Revision.LATEST, "accepts-keep-alive|plays|sent-moves");

        assertThat(unpassed()).isEqualTo(Map.of("plays", Outcome.FAILED, "sent-moves", Outcome.NOT_RUN));
        assertThat(instructions).filteredOn(each -> each.contains("Restart")).hasSize(1);
    }

    @Test
    void aClientThatHangsInTheLobbyAndDiesInTheGameGetsTheWholeReport() throws IOException {
        breakEveryClient(client -> {
            client.on(KeepAlive.class, link -> client.hang());
            Set<Long> sessions = new HashSet<>();
            client.gets(Round.class, (link, round) -> {
                if (sessions.add(round.sessionId()) && sessions.size() > 1) {
                    client.crash();
                }
                return round;
            });
        });
        probe(Revision.LATEST, ".*");

        assertThat(unpassed())
                .isEqualTo(Map.of("accepts-keep-alive", Outcome.CRASHED, "rejects-old-session", Outcome.CRASHED));
        assertThat(restartCount).isEqualTo(2);
    }

    @Test
    void aClientThatRestartsBeforeItIsAskedWaitsForTheFreshLobby() throws IOException {
        peer.on(KeepAlive.class, link -> {
            peer.crash();
            restartedClient = client -> {};
            restartClient();
            restartedClient = null;
        });
        probe(Revision.LATEST, "accepts-keep-alive|plays");

        assertThat(unpassed()).isEqualTo(Map.of("accepts-keep-alive", Outcome.CRASHED));
    }
}
