package dgmtap.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dgmtap.analysis.Analysis;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.Revision;
import dgmtap.filter.Filter;
import dgmtap.input.Input;
import dgmtap.protocol.Protocol;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceTest {
    private static final List<Protocol> PROTOCOLS = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS));
    private static final String HOSTILE = "\033[2J\u009b\u202e\"\\é日本🎮";
    private static final byte[] CAPTURE = captureWithFaults();
    private static final AnalysisResults ORIGINAL = AnalysisResults.ofFile(CAPTURE);

    /** Returns a capture with a gap, junk, a close without a reply, a bad signature, and a cut-off end. */
    private static byte[] captureWithFaults() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob());
        session.idle(3);
        ScriptedDirection link = session.bob().to(session.alice());
        link.lose(link.frame(session.bob().turn().round()));
        session.bob().nextRound++;
        session.round(session.alice().turn(ScriptedPlayer.move(0, 3, 0)));
        link.send(session.bob()
                .chat(HOSTILE)
                .withSignature(session.bob().chat("other").signature()));
        link.back().send(Bytes.utf8("junk"));
        session.bob().sendToServer(new LeaveLobby()).wire.back().hangUp();
        byte[] file = AnalysisResults.capture(session.segments, CaptureWriter.Format.PCAPNG);
        return Arrays.copyOf(file, file.length - 1);
    }

    @ParameterizedTest
    @EnumSource
    void aTraceIsJudgedLikeItsCapture(TraceWriter.Layout layout) throws Exception {
        String trace = trace(CAPTURE, layout, "");

        assertThat(ORIGINAL.codes())
                .containsExactlyInAnyOrder(
                        "capture-gap", "signature-invalid", "malformed", "no-reply", "capture-truncated");
        assertThat(reopen(trace).summary()).isEqualTo(ORIGINAL.summary());
        assertThat(trace(trace.getBytes(UTF_8), layout, "")).isEqualTo(trace);
    }

    @Test
    void hasTheDocumentedShape() throws Exception {
        List<JsonObject> records = records(trace(CAPTURE, TraceWriter.Layout.LINES, "type == CHAT_SEND"));
        JsonObject message = records.get(1);

        assertThat(records)
                .extracting(r -> r.get("record").getAsString())
                .containsExactly("header", "message", "finding", "summary");
        assertThat(message.keySet())
                .contains("index", "time", "packet", "connection", "src", "dst", "protocol", "revision", "type", "raw");
        assertThat(message.get("signature").getAsString()).isEqualTo("invalid");
        assertThat(message.getAsJsonObject("fields").get("session_id").getAsString())
                .isEqualTo("0x1122334455667788");
        assertThat(message.getAsJsonObject("fields").get("text").getAsString()).isEqualTo(HOSTILE);
    }

    @Test
    void isSafeToPrint() throws Exception {
        assertThat(trace(CAPTURE, TraceWriter.Layout.LINES, ""))
                .contains("é日本🎮")
                .doesNotContain("\033", "\u009b", "\u202e");
    }

    @Test
    void aFilteredTraceKeepsItsVerdicts() throws Exception {
        AnalysisResults reopened =
                reopen(trace(CAPTURE, TraceWriter.Layout.LINES, "round_number == 2 || signature == invalid"));

        assertThat(reopened.signaturesByVerdict()).containsExactly(2L, 1L, 0L);
        assertThat(reopened.codes()).containsExactly("signature-invalid", "trace-partial");
        assertThat(reopened.findings().get(0)).isIn(ORIGINAL.findings());
    }

    @Test
    void linesRemovedByHandGetNobodyAccused() throws Exception {
        String trace = trace(CAPTURE, TraceWriter.Layout.LINES, "");
        String thinned = trace.lines()
                .filter(line -> !line.contains("\"round_number\":1,"))
                .collect(Collectors.joining("\n"));

        assertThat(reopen(thinned).codes())
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(ORIGINAL.codes().stream(), Stream.of("trace-partial"))
                                .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void opensAsPeopleSaveIt(String charset) throws Exception {
        String pretty = records(trace(CAPTURE, TraceWriter.Layout.LINES, "")).stream()
                .map(new GsonBuilder().setPrettyPrinting().create()::toJson)
                .collect(Collectors.joining("\n\n"));

        for (String mark : List.of("", "\uFEFF", "\r\n".repeat(100))) {
            assertThat(AnalysisResults.ofFile((mark + pretty.replace("\n", "\r\n")).getBytes(charset))
                            .summary())
                    .isEqualTo(ORIGINAL.summary());
        }
    }

    @Test
    void aTraceThatIsCutShortGivesWhatCameBefore() throws Exception {
        String trace = trace(CAPTURE, TraceWriter.Layout.DOCUMENT, "");

        AnalysisResults reopened = reopen(trace.substring(0, trace.indexOf("\"index\":5,")));

        assertThat(reopened.messages()).hasSize(4);
        assertThat(reopened.findingTexts())
                .containsExactly("capture-truncated: the trace breaks off: record 6 is cut short");
    }

    @Test
    void aNewerVersionIsRefusedByName() {
        assertThatThrownBy(() -> reopen("{\"record\":\"header\",\"format\":\"dgmtap-trace\",\"version\":2}"))
                .hasMessageContaining("version 2");
    }

    @Test
    void aTraceOfVersion1StillOpensWhole() throws IOException {
        try (InputStream stored = TraceTest.class.getResourceAsStream("version-1.ndjson")) {
            AnalysisResults outcome = AnalysisResults.ofFile(stored.readAllBytes());

            assertThat(outcome.messages()).hasSize(34);
            assertThat(outcome.signaturesByVerdict()).containsExactly(10L, 1L, 0L);
            assertThat(outcome.codes())
                    .containsExactlyInAnyOrder(
                            "capture-gap", "signature-invalid", "malformed", "no-reply", "capture-truncated");
            assertThat(outcome.player(0).board()).containsExactly("...##.....", "...##.....");
        }
    }

    private static AnalysisResults reopen(String trace) {
        return AnalysisResults.ofFile(trace.getBytes(UTF_8));
    }

    private static List<JsonObject> records(String trace) {
        return trace.lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }

    private static String trace(byte[] input, TraceWriter.Layout layout, String filter) throws Exception {
        StringWriter text = new StringWriter();
        TraceWriter writer = new TraceWriter(text, layout, Filter.parse(filter, PROTOCOLS));
        writer.finish(Input.open(new ByteArrayInputStream(input)).readInto(new Analysis(PROTOCOLS, writer)));
        return text.toString();
    }
}
