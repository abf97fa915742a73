package dgmtap.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.wire.Revision;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.library.Dissector;
import dgmtap.protocol.Message;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;
import dgmtap.trace.TraceWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged input causes an error, after the results from before the damage. Nobody is blamed for the damage. */
class DamagedInputTest {
    private static final ScriptedSession GAME = ScriptedSession.wholeGame(Revision.LATEST);
    private static final byte[] PCAP = AnalysisResults.capture(GAME.segments, CaptureWriter.Format.PCAP);
    private static final byte[] PCAPNG = AnalysisResults.capture(GAME.segments, CaptureWriter.Format.PCAPNG);
    private static final Summary WHOLE = GAME.run().summary();
    private static final List<String> TRACE =
            trace(TraceWriter.Layout.LINES).lines().toList();

    private final List<Message> messages = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();

    private static String trace(TraceWriter.Layout layout) {
        StringWriter text = new StringWriter();
        TraceWriter writer = new TraceWriter(text, layout, Filter.ALL);
        GAME.run().messages().forEach(writer::message);
        writer.finish(WHOLE);
        return text.toString();
    }

    private static byte[] traceWith(int index, String line) {
        List<String> lines = new ArrayList<>(TRACE);
        lines.set(index, line);
        return String.join("\n", lines).getBytes(UTF_8);
    }

    private void assertRefused(byte[] file, String cause, long messageCount) {
        assertThatThrownBy(() -> Dissector.read(new ByteArrayInputStream(file), messages::add, findings::add))
                .isInstanceOf(UnreadableInputException.class)
                .hasMessageContaining(cause);
        assertThat(messages).hasSize((int) messageCount);
        assertThat(findings).allMatch(finding -> finding.culprit() == null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            garbage                        | record 6
            [1]                            | is not an object
            {"record":"message"}           | it has no "index"
            {"record":"message","index":   | is not JSON
            {"record":"mess                | is not JSON
            {"record":'message             | is not JSON
            {"record":/*                   | is not JSON
            /*                             | is not JSON
            {"record":["message"]}         | its "record" is not valid
            {"record":"header"}            | second header
            {"record":"finding","events":1}    | its "events" is not an array
            {"record":"finding","events":[{}]} | one of its "events" is not valid
            """)
    void anInvalidRecordInTheMiddleOfATrace(String line, String cause) {
        assertRefused(traceWith(5, line), cause, 4);
    }

    @Test
    void aLastLineThatIsInvalidRatherThanCut() {
        assertRefused(traceWith(TRACE.size() - 1, "{\"record\":summary}"), "is not JSON", WHOLE.messages());
    }

    @ParameterizedTest
    @EnumSource
    void twoTracesInOneFile(TraceWriter.Layout layout) {
        assertRefused(trace(layout).repeat(2).getBytes(UTF_8), "record " + (TRACE.size() + 1), WHOLE.messages());
    }

    @ParameterizedTest
    @EnumSource
    void aTraceThatIsCutAnywhereInALineGetsOnlyAWarning(TraceWriter.Layout layout) {
        String trace = trace(layout);
        int start = trace.indexOf(TRACE.get(1));
        for (int end = start; end <= start + TRACE.get(1).length() + 1; end++) {
            for (String lineEnd : List.of("", "\r\n")) {
                assertThat(AnalysisResults.ofFile((trace.substring(0, end) + lineEnd).getBytes(UTF_8))
                                .codes())
                        .contains("capture-truncated")
                        .isSubsetOf("capture-truncated", "nothing-checked");
            }
        }
    }

    /** Built in memory, this array would not fit into the heap of these tests. */
    @ParameterizedTest
    @ValueSource(strings = {"later", "fields", "findings", "range"})
    void aHugeValueThatIsOfNoUseIsSkipped(String key) {
        String record = TRACE.get(5);
        String padded =
                record.substring(0, record.length() - 1) + ",\"" + key + "\":[" + "{},".repeat(2_400_000) + "{}]}";

        assertThat(AnalysisResults.ofFile(traceWith(5, padded)).summary()).isEqualTo(WHOLE);
    }

    @Test
    void aRecordOfALaterKindIsSkipped() {
        byte[] file = traceWith(5, "{\"record\":\"later\",\"events\":[7],\"raw\":{}}\n" + TRACE.get(5));

        assertThat(AnalysisResults.ofFile(file).summary()).isEqualTo(WHOLE);
    }

    /** Gzips without compression, so that a flipped bit changes one byte of the data and fails only the checksum. */
    private static Bytes gzipUncompressed(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed) {
            {
                def.setLevel(Deflater.NO_COMPRESSION);
            }
        }) {
            out.write(bytes);
        }
        return Bytes.wrap(packed.toByteArray());
    }

    @Test
    void nothingIsJudgedFromGzipDataWithABadChecksum() throws IOException {
        Bytes file = gzipUncompressed(PCAP);

        assertRefused(file.withBitFlipped(file.indexOf(Bytes.utf8("gg "), 0)).toArray(), "checksum is wrong", 0);
        assertRefused(file.withBitFlipped(file.size() - 1).toArray(), "checksum is wrong", 0);
    }

    @ParameterizedTest
    @CsvSource({"0, a header is wrong", "11, invalid stored block lengths", "40, checksum is wrong"})
    void theGzipMembersBeforeADamagedOneAreRead(int index, String cause) throws IOException {
        assertRefused(
                gzipUncompressed(PCAPNG)
                        .concat(gzipUncompressed(PCAPNG).withBitFlipped(index))
                        .toArray(),
                cause,
                WHOLE.messages());
    }

    @Test
    void aGzipHeaderMayHaveEveryOptionalPartAndZerosMayFollow() throws IOException {
        Bytes header = Bytes.fromHex("1f8b081c000000000003" + "0200abcd" + "6100" + "6200");
        Bytes file = header.concat(AnalysisResults.gzip(PCAP).from(10)).concat(Bytes.wrap(new byte[512]));

        assertThat(AnalysisResults.ofFile(file.toArray()).summary()).isEqualTo(WHOLE);
    }

    @Test
    void aGzipStreamThatIsTooLongToKeepInMemory() throws IOException {
        byte[] file = traceWith(5, " ".repeat(5 << 20) + TRACE.get(5));

        assertThat(AnalysisResults.ofFile(gzipUncompressed(file).toArray()).summary())
                .isEqualTo(WHOLE);
    }

    private static byte[] with(byte[] file, int index, int value) {
        byte[] changed = file.clone();
        changed[index] = (byte) value;
        return changed;
    }

    private static byte[] join(byte[] first, byte[] second) {
        return Bytes.wrap(first).concat(Bytes.wrap(second)).toArray();
    }

    @Test
    void anUnknownMajorVersion() {
        assertRefused(with(PCAP, 4, 3), "has version 3.4", 0);
        assertRefused(with(PCAPNG, 12, 2), "has version 2.0", 0);
        assertRefused(join(PCAPNG, with(PCAPNG, 12, 2)), "has version 2.0", WHOLE.messages());
        assertThat(AnalysisResults.ofFile(with(PCAPNG, 14, 2)).summary()).isEqualTo(WHOLE);
    }

    @Test
    void aDamagedLengthIsNotTakenForACut() {
        assertRefused(with(PCAP, 24 + 10, 0x10), "has a damaged length", 0);
        assertRefused(with(PCAPNG, 48 + 6, 0x10), "has a damaged length", 0);
    }

    @Test
    void aStreamThatFails() {
        InputStream failing = new InputStream() {
            @Override
            public int read() throws IOException {
                throw new IOException("the disk is gone");
            }
        };
        InputStream in = new SequenceInputStream(new ByteArrayInputStream(PCAP), failing);

        assertThatThrownBy(() -> Dissector.read(in, messages::add, findings::add))
                .hasMessageContaining("the disk is gone");
        assertThat(messages).hasSize((int) WHOLE.messages());
    }
}
