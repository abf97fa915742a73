package dgmtap.input;

import static dgmtap.script.AnalysisResults.gzip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.wire.Revision;
import dgmtap.protocol.Message;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputTest {
    private static final ScriptedSession GAME = ScriptedSession.wholeGame(Revision.LATEST);
    private static final byte[] PCAP = AnalysisResults.capture(GAME.segments, CaptureWriter.Format.PCAP);
    private static final byte[] PCAPNG = AnalysisResults.capture(GAME.segments, CaptureWriter.Format.PCAPNG);
    private static final Summary WHOLE = GAME.run().summary();

    @Test
    void theFormatIsToldByContent() throws IOException {
        Bytes twoMembers = gzip(Arrays.copyOf(PCAP, 5000)).concat(gzip(Arrays.copyOfRange(PCAP, 5000, PCAP.length)));

        for (byte[] file : List.of(PCAPNG, gzip(PCAPNG).toArray(), twoMembers.toArray())) {
            assertThat(AnalysisResults.ofFile(file).summary()).isEqualTo(WHOLE);
        }
    }

    @Test
    void aFileThatIsCutShortGivesAllThatCameBeforeAndAWarning() throws IOException {
        for (byte[] file : List.of(PCAP, PCAPNG, gzip(PCAP).toArray())) {
            AnalysisResults outcome = AnalysisResults.ofFile(Arrays.copyOf(file, file.length - 30));

            assertThat(outcome.codes()).containsExactly("capture-truncated");
            assertThat(outcome.summary().messages()).isEqualTo(WHOLE.messages());
        }
    }

    @Test
    void packetsOfAnUnknownLinkTypeAreNamedAndAnErrorIfThereAreNoOthers() {
        byte[] file = PCAP.clone();
        file[20] = (byte) 117;

        AnalysisResults joined =
                AnalysisResults.ofFile(Bytes.wrap(file).concat(Bytes.wrap(PCAP)).toArray());

        assertThat(joined.findingTexts())
                .containsExactly("packets-skipped: " + GAME.segments.size()
                        + " packets skipped: link type 117 (pflog) is not supported");
        assertThat(joined.summary().traffic().packets()).isEqualTo(2L * GAME.segments.size());
        assertThatThrownBy(() -> AnalysisResults.ofFile(file)).hasMessageContaining("no packet has a link type");
    }

    @ParameterizedTest
    @CsvSource({
        "'', it is empty",
        "68656c6c6f0a, 'it is text, not a capture'",
        "89504e470d0a1a0a00, it begins with 89504e470d0a1a0a",
        "28b52ffd00, the zstd data is cut short",
        "28b52ffd0088, more than 8 MiB",
        "425a6839, bzip2 -dc",
        "d4c3b2a10200, its header is damaged",
        "1f8b08, the gzip data is cut short",
        "fffed400c300b200a10002000000, saved as text",
        "7b2261223a317d, does not begin with the header of a dgmtap trace",
        "7b7b7b, 'begins like JSON, but not with the header'"
    })
    void saysWhatAFileIsWhenItIsNoCapture(String hex, String cause) {
        assertThatThrownBy(() -> AnalysisResults.ofFile(Bytes.fromHex(hex).toArray()))
                .hasMessageContaining(cause);
    }

    @Property(seed = "6", tries = 100)
    void aCaptureDamagedAnywhereIsStillReadToASummary(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] file = (random.nextBoolean() ? PCAP : PCAPNG).clone();
        for (int i = 0; i < 12; i++) {
            file[200 + random.nextInt(file.length - 200)] = (byte) random.nextInt(random.nextBoolean() ? 4 : 256);
        }

        AnalysisResults outcome = AnalysisResults.ofDamagedFile(file);

        assertThat(outcome.messages())
                .extracting(Message::index)
                .isEqualTo(LongStream.rangeClosed(1, outcome.summary().messages())
                        .boxed()
                        .toList());
        assertThat(outcome.messages())
                .allSatisfy(m -> assertThat(m.content().summary()).doesNotContainPattern("\\p{Cntrl}"));
    }
}
