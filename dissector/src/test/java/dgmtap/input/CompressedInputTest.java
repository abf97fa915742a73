package dgmtap.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.compression.Compression;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.Finding;
import dgmtap.library.Dissector;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class CompressedInputTest {
    private static final ScriptedSession GAME = ScriptedSession.wholeGame(Revision.LATEST);
    private static final Bytes PCAP = Bytes.wrap(AnalysisResults.capture(GAME.segments, CaptureWriter.Format.PCAP));
    private static final Summary WHOLE = GAME.run().summary();

    private static Bytes pack(Compression format, Bytes data) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = switch (format) {
            case GZIP -> new GZIPOutputStream(packed);
            case ZSTD -> new ZstdOutputStream(packed);
            case LZ4 ->
                new FramedLZ4CompressorOutputStream(
                        packed,
                        new FramedLZ4CompressorOutputStream.Parameters(FramedLZ4CompressorOutputStream.BlockSize.K64));
            case XZ -> new XZOutputStream(packed, new LZMA2Options(0));
        }) {
            out.write(data.toArray());
        }
        return Bytes.wrap(packed.toByteArray());
    }

    @ParameterizedTest
    @EnumSource
    void membersMayFollowEachOtherAndTheLastMayBeCutShort(Compression format) throws IOException {
        Bytes file = pack(format, PCAP.first(5000)).concat(pack(format, PCAP.from(5000)));

        AnalysisResults cut =
                AnalysisResults.ofFile(file.first(file.size() - 40).toArray());

        assertThat(AnalysisResults.ofFile(file.toArray()).summary()).isEqualTo(WHOLE);
        assertThat(cut.codes()).containsExactly("capture-truncated");
        assertThat(cut.summary().messages()).isPositive();
    }

    @ParameterizedTest
    @EnumSource
    void aFlippedBitAccusesNobody(Compression format) throws IOException {
        Bytes file = pack(format, PCAP.first(8000));
        List<Finding> findings = new ArrayList<>();
        int refusals = 0;
        for (int index = 0; index < file.size(); index += 1 + index / 4) {
            try {
                Dissector.read(
                        new ByteArrayInputStream(file.withBitFlipped(index).toArray()), message -> {}, findings::add);
            } catch (UnreadableInputException e) {
                refusals++;
            }
        }

        assertThat(findings).allMatch(finding -> finding.culprit() == null);
        assertThat(refusals).isGreaterThan(20);
    }

    @Test
    void dataThatExpandsWithoutEndIsRefused() {
        // Each block is 128 KiB of one byte.
        Bytes file = Bytes.fromHex("28b52ffd0038" + "02001000".repeat(100_000));

        assertThatThrownBy(() -> AnalysisResults.ofFile(file.toArray())).hasMessageContaining("more than 200 times");
    }

    @Test
    void pcapsWithOtherHeadersMayBeJoined() {
        Bytes modified = Bytes.fromHex("a1b2cd34000200040000000000000000" + "0004000000000065")
                .concat(Bytes.fromHex("00000001000000000000001400000014" + "0000000108000000"))
                .concat(Bytes.fromHex("450000140000000040010000c0000201c0000202"));

        Summary summary = AnalysisResults.ofFile(
                        modified.concat(PCAP).concat(PCAP.first(24)).toArray())
                .summary();

        assertThat(summary.traffic().packets()).isEqualTo(WHOLE.traffic().packets() + 1);
        assertThat(summary.messages()).isEqualTo(WHOLE.messages());
        assertThat(summary.findings()).isEmpty();
    }
}
