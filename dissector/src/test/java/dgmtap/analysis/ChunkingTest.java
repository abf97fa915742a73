package dgmtap.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.packet.TcpSegment;
import dgmtap.protocol.Message;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same streams give the same results however the network cuts, orders and repeats them. */
class ChunkingTest {
    private static final ScriptedSession GAME = ScriptedSession.wholeGame(Revision.LATEST);
    private static final List<String> EXPECTED = results(GAME.run());

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 7, 8, 9, 64})
    void inPiecesOfAnySize(int size) {
        List<TcpSegment> pieces = GAME.segments.stream()
                .flatMap(segment -> split(segment, () -> size))
                .toList();

        assertThat(results(AnalysisResults.ofSegments(pieces, GAME.options))).isEqualTo(EXPECTED);
    }

    @Property(seed = "3", tries = 60)
    void cutShuffledAndRepeatedAtRandom(@ForAll long seed) {
        Random random = new Random(seed);
        List<TcpSegment> packets = new ArrayList<>();
        int opening = 0;
        for (TcpSegment segment : GAME.segments) {
            // Without its SYN, nothing shows that a stream has bytes before those that were acknowledged.
            int earliest = segment.has(TcpSegment.SYN) ? packets.size() : opening;
            opening = segment.has(TcpSegment.SYN) ? packets.size() + 1 : opening;
            for (int copies = random.nextInt(5) == 0 ? 2 : 1; copies > 0; copies--) {
                split(segment, () -> 1 + random.nextInt(200))
                        .forEach(piece -> packets.add(Math.max(earliest, packets.size() - random.nextInt(6)), piece));
            }
        }

        assertThat(results(AnalysisResults.ofSegments(packets, GAME.options)))
                .containsExactlyInAnyOrderElementsOf(EXPECTED);
    }

    @Test
    void severalFramesInOneSegment() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        ScriptedDirection wire = session.alice().logIn().wire;
        wire.send(wire.frame(new KeepAlive())
                .concat(wire.frame(new GetLobbyList()))
                .concat(wire.frame(new KeepAlive())));

        assertThat(session.run().messages())
                .extracting(Message::type)
                .endsWith("KEEP_ALIVE", "GET_LOBBY_LIST", "KEEP_ALIVE");
    }

    @Test
    void aServerFrameWhoseSizeReadsP2IsNotAPeerFrame() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        HelloFromServer welcome = session.alice()
                .connect()
                .sendToServer(new HelloFromClient(session.revision.version()))
                .welcome();
        String padding = "x".repeat(0x5032 - session.alice().wire.frame(welcome).size());
        Bytes frame = session.alice()
                .wire
                .frame(new HelloFromServer(welcome.answer(), welcome.key(), welcome.text() + padding));
        session.alice().wire.back().send(frame.first(6));
        session.alice().wire.back().send(frame.from(6));

        assertThat(frame.first(6).text()).isEqualTo("DGMTP2");
        assertThat(session.run().summary().protocols()).containsExactly(Map.entry("dgmt", 2L));
    }

    @ParameterizedTest
    @CsvSource({"0, 5", "3, 20", "20, 30", "20, 64"})
    void afterAGapTheNextFrameIsFound(int gapStart, int gapEnd) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob());
        ScriptedDirection link = session.bob().to(session.alice());
        Bytes interrupted = link.frame(session.bob().chat("DGMTP2P \0 is the magic"));
        link.send(interrupted.first(gapStart));
        link.lose(interrupted.slice(gapStart, gapEnd));
        link.send(interrupted.from(gapEnd).concat(link.frame(session.bob().chat("whole"))));

        AnalysisResults outcome = session.run();

        assertThat(outcome.codes()).containsExactly("capture-gap");
        assertThat(outcome.messages())
                .filteredOn(m -> m.type().equals("CHAT_SEND"))
                .extracting(m -> m.content().summary(), Message::signature)
                .containsExactly(tuple("\"whole\"", SignatureVerdict.VALID));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DGMT Protocol\nRevision 1.2.0.4\n",
                "DGMTP2P is spoken between peers",
                "HTTP/1.1 200 OK\r\n\r\nDGMT\0\6..."
            })
    void textThatMentionsTheMagicIsNotTheProtocol(String text) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.alice().connect().wire.send(Bytes.utf8(text));
        session.alice().wire.hangUp();

        for (int skipped : new int[] {0, 3}) {
            AnalysisResults outcome = AnalysisResults.ofSegments(
                    session.segments.subList(skipped, session.segments.size()), session.options);
            assertThat(outcome.messages()).isEmpty();
            assertThat(outcome.codes()).containsExactly("nothing-checked");
            assertThat(outcome.summary().traffic().tcpBytes()).isEqualTo(text.length());
        }
    }

    private static Stream<TcpSegment> split(TcpSegment whole, Supplier<Integer> sizes) {
        List<TcpSegment> pieces = new ArrayList<>();
        int at = 0;
        do {
            Bytes piece = whole.payload().from(at).first(sizes.get());
            pieces.add(new TcpSegment(
                    whole.moment(),
                    0,
                    whole.source(),
                    whole.destination(),
                    whole.sequence() + at,
                    whole.acknowledgement(),
                    whole.flags(),
                    piece,
                    0,
                    null));
            at += piece.size();
        } while (at < whole.payload().size());
        return pieces.stream();
    }

    private static List<String> results(AnalysisResults outcome) {
        return Stream.concat(
                        outcome.messages().stream()
                                .map(m -> m.sender() + " " + m.type() + " "
                                        + m.frame().bytes().hashCode() + " " + m.signature() + " "
                                        + m.hashes().matched()),
                        outcome.findingTexts().stream())
                .toList();
    }
}
