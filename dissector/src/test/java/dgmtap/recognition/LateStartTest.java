package dgmtap.recognition;

import static dgmtap.recognition.Notes.put;
import static dgmtap.recognition.Notes.stored;
import static dgmtap.recognition.Traffic.frames;
import static dgmtap.recognition.Traffic.replies;
import static dgmtap.stream.Side.ACCEPTOR;
import static dgmtap.stream.Side.INITIATOR;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Port;
import dgmtap.script.AnalysisResults;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finding frames without a magic number, after a late start or a gap. */
class LateStartTest {
    private final Notes notes = new Notes(Port.tcp(7450));
    private final Traffic traffic = new Traffic().open();
    private final Random random = new Random(17);

    private Bytes noise(int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return Bytes.wrap(bytes);
    }

    @Test
    void thePortTellsTheServerAndKeysStillPair() {
        traffic.startCapture()
                .send(ACCEPTOR, stored(1))
                .send(INITIATOR, put(2), put(3))
                .send(ACCEPTOR, stored(3));
        traffic.waitFor(5).send(ACCEPTOR, stored(4));

        AnalysisResults results = traffic.run(notes);

        assertThat(replies(results)).containsExactly("4>3");
        assertThat(results.findingTexts()).containsExactly("no-reply: server did not answer PUT within 1.5 s");
    }

    @Test
    void theFrameAfterAPartOfOneIsFoundWithinTheSegment() {
        traffic.startCapture().send(INITIATOR, put(1).from(3).concat(put(2)), put(3));

        assertThat(frames(traffic.run(notes))).containsExactly(put(2), put(3));
    }

    @Test
    void aFrameInThePayloadOfOneThatSpansSegmentsIsNoMessage() {
        Bytes outer = put(1, put(2).concat(put(3)));
        traffic.startCapture().send(INITIATOR, outer.first(15), outer.from(15));

        assertThat(frames(traffic.run(notes))).containsExactly(outer);
    }

    @Test
    void aFrameThatWaitedBehindAFalseStartKeepsItsPacket() {
        traffic.startCapture()
                .send(INITIATOR, Bytes.fromHex("a10000ffff"), put(1))
                .send(ACCEPTOR, stored(1));

        AnalysisResults results = traffic.run(notes);

        assertThat(replies(results)).containsExactly("2>1");
        assertThat(results.messages())
                .extracting(message -> message.frame().moment().nanos() / 1_000_000 % 10)
                .containsExactly(3L, 4L);
    }

    @Test
    void aReplyInAGapIsNotMissing() {
        traffic.send(INITIATOR, put(1), put(2))
                .sendUnseen(ACCEPTOR, stored(1).concat(stored(2).first(2)));
        traffic.send(ACCEPTOR, stored(2).from(2))
                .waitFor(5)
                .send(INITIATOR, put(3))
                .send(ACCEPTOR, stored(3));

        AnalysisResults results = traffic.run(notes);

        assertThat(results.codes()).containsExactly("capture-gap");
        assertThat(replies(results)).containsExactly("4>3");
    }

    @ParameterizedTest
    @CsvSource({"1, 20", "7, 40", "536, 100", "1460, 30", "1460, 3000"})
    void whereverACaptureStartsOnlyTrueFramesAreRead(int segmentSize, int maxText) {
        for (int round = 0; round < 10; round++) {
            List<Bytes> sent = IntStream.range(0, 20)
                    .mapToObj(i -> put(i, noise(random.nextInt(maxText))))
                    .toList();
            Bytes stream = sent.stream()
                    .reduce(Bytes.EMPTY, Bytes::concat)
                    .from(1 + random.nextInt(sent.get(0).size()));

            Traffic late = new Traffic().open().startCapture().sendInParts(INITIATOR, stream, segmentSize);
            AnalysisResults results = AnalysisResults.of(List.of(notes), Map.of(), late::feed);

            assertThat(results.findings()).isEmpty();
            assertThat(frames(results))
                    .hasSizeGreaterThanOrEqualTo(18)
                    .isEqualTo(sent.subList(20 - results.messages().size(), 20));
        }
    }

    @Test
    void noiseGivesNoMessageAndSoonCostsLittle() {
        traffic.startCapture().sendInParts(INITIATOR, noise(2 << 20), 1460);

        AnalysisResults results = AnalysisResults.of(List.of(notes), Map.of(), traffic::feed);

        assertThat(results.messages()).isEmpty();
        assertThat(results.codes()).containsExactly("nothing-checked");
        assertThat(notes.sizeCallCount).isLessThan((2 << 20) / 8);
    }
}
