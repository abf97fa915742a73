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
import dgmtap.scene.Outcome;
import dgmtap.scene.Scene;
import dgmtap.scene.Wire;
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
    private static final Scene GAME = Scene.wholeGame(Revision.LATEST);
    private static final List<String> EXPECTED = results(GAME.run());

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 7, 8, 9, 64})
    void inPiecesOfAnySize(int size) {
        List<TcpSegment> pieces = GAME.segments.stream()
                .flatMap(segment -> split(segment, () -> size))
                .toList();

        assertThat(results(Outcome.ofSegments(pieces, GAME.options))).isEqualTo(EXPECTED);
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

        assertThat(results(Outcome.ofSegments(packets, GAME.options))).containsExactlyInAnyOrderElementsOf(EXPECTED);
    }

    @Test
    void severalFramesInOneSegment() {
        Scene scene = new Scene(Revision.LATEST);
        Wire wire = scene.alice().logIn().wire;
        wire.send(wire.frame(new KeepAlive())
                .concat(wire.frame(new GetLobbyList()))
                .concat(wire.frame(new KeepAlive())));

        assertThat(scene.run().messages())
                .extracting(Message::type)
                .endsWith("KEEP_ALIVE", "GET_LOBBY_LIST", "KEEP_ALIVE");
    }

    @Test
    void aServerFrameWhoseSizeReadsP2IsNotAPeerFrame() {
        Scene scene = new Scene(Revision.LATEST);
        HelloFromServer welcome = scene.alice()
                .connect()
                .say(new HelloFromClient(scene.revision.version()))
                .welcome();
        String padding = "x".repeat(0x5032 - scene.alice().wire.frame(welcome).size());
        Bytes frame = scene.alice()
                .wire
                .frame(new HelloFromServer(welcome.answer(), welcome.key(), welcome.text() + padding));
        scene.alice().wire.back().send(frame.first(6));
        scene.alice().wire.back().send(frame.from(6));

        assertThat(frame.first(6).text()).isEqualTo("DGMTP2");
        assertThat(scene.run().summary().protocols()).containsExactly(Map.entry("dgmt", 2L));
    }

    @ParameterizedTest
    @CsvSource({"0, 5", "3, 20", "20, 30", "20, 64"})
    void afterAGapTheNextFrameIsFound(int gapStart, int gapEnd) {
        Scene scene = new Scene(Revision.LATEST);
        scene.play(scene.alice(), scene.bob());
        Wire link = scene.bob().to(scene.alice());
        Bytes interrupted = link.frame(scene.bob().chat("DGMTP2P \0 is the magic"));
        link.send(interrupted.first(gapStart));
        link.lose(interrupted.slice(gapStart, gapEnd));
        link.send(interrupted.from(gapEnd).concat(link.frame(scene.bob().chat("whole"))));

        Outcome outcome = scene.run();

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
        Scene scene = new Scene(Revision.LATEST);
        scene.alice().connect().wire.send(Bytes.utf8(text));
        scene.alice().wire.hangUp();

        for (int skipped : new int[] {0, 3}) {
            Outcome outcome = Outcome.ofSegments(scene.segments.subList(skipped, scene.segments.size()), scene.options);
            assertThat(outcome.messages()).isEmpty();
            assertThat(outcome.said()).isEmpty();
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

    private static List<String> results(Outcome outcome) {
        return Stream.concat(
                        outcome.messages().stream()
                                .map(m -> m.sender() + " " + m.type() + " "
                                        + m.frame().bytes().hashCode() + " " + m.signature() + " "
                                        + m.hashes().matched()),
                        outcome.said().stream())
                .toList();
    }
}
