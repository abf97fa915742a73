package dgmtap.replay;

import static dgmtap.replay.ReplayFixture.UPSTREAM;
import static dgmtap.replay.ReplayFixture.faults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.dominate.DominateProtocol;
import dgmtap.protocol.Protocol;
import dgmtap.random.SeededRandom;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.dominate.DominateMapping;
import dgmtap.reference.dominate.DominatePrograms;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.reference.rtype.RtypeMapping;
import dgmtap.reference.rtype.RtypePrograms;
import dgmtap.replay.script.Script;
import dgmtap.replay.script.UnreplayableException;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A recording is written as words: {@code a>Q1} is what client a sends, {@code a<R1} what it receives, {@code a>.} and
 * {@code a<.} are closes, and {@code a>?} is a gap. A live server is written as its reactions, such as {@code
 * Q1:R1+N2}.
 */
class ReplayTest {
    private static final String THREE_REQUESTS = "a>Q1 a<R1 a>Q2 a<R2 a<N1 a>Q3 a<R3 a>.";

    private final ReplayFixture fixture = new ReplayFixture();
    private final List<Packet> packets = new ArrayList<>();
    private final Segmenter segmenter = Segmenter.ofPackets(packet -> packets.add(packet.get()));
    private final List<String> received = new ArrayList<>();

    private Script record(String words) throws UnreplayableException {
        Map<Character, Connection> connections = new HashMap<>();
        long nanos = 0;
        for (String word : words.split(" ")) {
            Moment moment = new Moment(nanos += 1_000_000_000L, 0);
            Connection connection = connections.computeIfAbsent(word.charAt(0), name -> {
                Endpoint server = Endpoint.parse((name == 'z' ? "192.0.2.9:" : "192.0.2.1:") + TinyProtocol.PORT);
                Connection opened = new Connection(name, Endpoint.parse("10.0.0.1:" + (40_000 + name)), server, true);
                int before = packets.size();
                segmenter.opened(opened, moment);
                if (Character.isUpperCase(name)) {
                    packets.subList(before, packets.size()).clear();
                }
                return opened;
            });
            Side sender = word.charAt(1) == '>' ? Side.INITIATOR : Side.ACCEPTOR;
            switch (word.substring(2)) {
                case "." -> segmenter.closed(connection, sender, false, moment);
                case "?" -> segmenter.gap(connection, sender, 3, moment);
                default -> segmenter.bytes(connection, sender, TinyProtocol.frame(word.substring(2)), moment);
            }
        }
        return ReplayFixture.scriptOf(new TinyProtocol(), packets);
    }

    /** Among the reactions, a dot closes, {@code junk} starts no frame, and a tilde waits 3 seconds. */
    private void serve(String reactions) throws IOException {
        Map<String, List<String>> byRequest = new HashMap<>();
        for (String reaction : reactions.split(" ")) {
            byRequest.put(reaction.split(":")[0], List.of(reaction.split(":")[1].split("\\+")));
        }
        fixture.serverHost.listen(UPSTREAM, () -> new LinkHandler() {
            private Link link;

            @Override
            public void opened(Link opened) {
                link = opened;
            }

            @Override
            public void received(Bytes bytes) {
                received.add(bytes.from(1).text());
                react(link, byRequest.getOrDefault(bytes.from(1).text(), List.of()));
            }

            @Override
            public void ended(String reason) {
                link.close();
            }
        });
    }

    private void react(Link link, List<String> actions) {
        for (int i = 0; i < actions.size(); i++) {
            switch (actions.get(i)) {
                case "." -> link.close();
                case "junk" -> link.send(Bytes.fromHex("00ff00"));
                case "flood" -> link.send(Bytes.utf8("\2N1".repeat(2000)));
                case "~" -> {
                    List<String> rest = actions.subList(i + 1, actions.size());
                    fixture.serverHost.after(Duration.ofSeconds(3), () -> react(link, rest));
                    return;
                }
                default -> {
                    received.add(actions.get(i));
                    link.send(TinyProtocol.frame(actions.get(i)));
                }
            }
        }
    }

    private ReplayResult replay(String recording, String reactions) throws Exception {
        serve(reactions);
        return fixture.replay(record(recording), Mapping.NONE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Q1:R1 Q2:R2+N1 Q3:R3       | ''
            Q1:R1 Q2:N1+R2 Q3:R3       | ''
            Q1:R1+N1 Q2:~+R2 Q3:R3     | ''
            Q1:R1 Q2:R7+N1 Q3:R3       | changed R ×1 digits.0: "2" > "7"
            Q1:R1 Q2:N1 Q3:R3          | missing R ×1
            Q1:R1+R9 Q2:R2+N1 Q3:R3    | extra R ×1
            Q1:R1 Q2:R2+N1 Q3:R3+N1    | extra N ×1
            Q1:E1 Q2:R2+N1 Q3:R3       | changed R ×1 type: R letter="R" digits="1" > E letter="E" digits="1"
            Q1:R1 Q2:N1 Q3:R2+R3       | late R ×1
            Q1:R1 Q2:.                 | closed  ×1
            Q1:R1 Q2:R2+N1+.           | closed  ×1
            Q1:R1 Q2:R2+N1 Q3:R3+.     | closed  ×1
            Q1:flood                   | flood  ×1
            """)
    void eachDepartureGivesOneDifference(String reactions, String expected) throws Exception {
        assertThat(String.join("; ", faults(replay(THREE_REQUESTS, reactions)))).isEqualTo(expected);
    }

    @Test
    void junkEndsItsConnection() throws Exception {
        assertThat(replay(THREE_REQUESTS, "Q1:junk").differences())
                .extracting(Difference::kind)
                .containsExactly(Difference.Kind.JUNK);
    }

    @Test
    void aMessageWaitsForEarlierRepliesOnOtherConnections() throws Exception {
        assertThat(faults(replay("a>Q1 a<R1 b>Q2 b<R2", "Q1:~+R1 Q2:R2"))).isEmpty();
        assertThat(received).containsExactly("Q1", "R1", "Q2", "R2");
    }

    @Test
    void aServerThatHangsIsGivenUp() throws Exception {
        ReplayResult result = replay("a>Q1 a<R1 ".repeat(50).strip(), "Q9:R9");
        assertThat(faults(result)).containsExactly("missing R ×3");
        assertThat(result.sentCount()).isEqualTo(3);
    }

    @Test
    void aRecordedCloseIsAwaitedUnlessItEndsTheRecording() throws Exception {
        assertThat(faults(replay("a>Q1 a<R1 a<. b>Q1 b<R1 b<.", "Q1:R1"))).containsExactly("not-closed  ×1");
    }

    @Test
    void theOrderOfAListIsOnlyNoted() throws Exception {
        ReplayResult result = replay("a>Q1 a<R123", "Q1:R312");
        assertThat(faults(result)).isEmpty();
        assertThat(result.notes()).containsExactly("in R, digits has the same elements in another order");
    }

    @Test
    void ignoredFieldsAndTypesAreNotCompared() throws Exception {
        fixture.ignored = Set.of("digits", "N");
        assertThat(faults(replay(THREE_REQUESTS, "Q1:R55 Q2:R6 Q3:R7"))).isEmpty();
    }

    @Test
    void aReplyThatTheRecordingEndsBeforeIsNoDifference() throws Exception {
        assertThat(faults(replay("a>Q1 a<R1 a>Q2", "Q1:R1 Q2:R2"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"a>Q1 a<R1 a>? a>Q3 a<R3", "A>Q2 A<R2 A>Q2 A<R2 a>Q1 a<R5", "a>Q9 a>."})
    void aGapALateStartOrNothingToCompareIsNeitherAPassNorAnAccusation(String recording) throws Exception {
        assertThat(replay(recording, "Q1:R1").verdict()).isEqualTo(ReplayResult.Verdict.INCONCLUSIVE);
    }

    @Test
    void aServerThatRefusesIsUnreachable() throws Exception {
        assertThat(fixture.replay(record(THREE_REQUESTS), Mapping.NONE).verdict())
                .isEqualTo(ReplayResult.Verdict.UNREACHABLE);
    }

    @Test
    void severalServersAreRefused() {
        assertThatThrownBy(() -> record("a>Q1 z>Q1")).hasMessageContaining("2 servers");
    }

    @Test
    void dominateReplaysTwice() throws Exception {
        replayTwice(new DominatePrograms(), new DominateProtocol(), DominateMapping::new);
    }

    @Test
    void rtypeReplaysTwice() throws Exception {
        replayTwice(
                new RtypePrograms(ByteOrder.BIG_ENDIAN), new RtypeProtocol(ByteOrder.BIG_ENDIAN), RtypeMapping::new);
    }

    private void replayTwice(ReferencePrograms programs, Protocol protocol, Supplier<Mapping> mappings)
            throws Exception {
        programs.generate(new CapturePlan(1, 2, 1), segmenter);
        Script script = ReplayFixture.scriptOf(protocol, packets);
        programs.serve(fixture.serverHost, UPSTREAM, new SeededRandom(9), line -> {});
        for (double speed : new double[] {1, Double.POSITIVE_INFINITY}) {
            fixture.speed = speed;
            ReplayResult result = fixture.replay(script, mappings.get());
            assertThat(faults(result)).isEmpty();
            assertThat(result.comparedCount()).isGreaterThan(30);
        }
    }
}
