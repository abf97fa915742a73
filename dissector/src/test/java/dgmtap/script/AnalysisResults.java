package dgmtap.script;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.finding.Finding;
import dgmtap.input.Input;
import dgmtap.input.PartlyReadException;
import dgmtap.packet.PacketEncoder;
import dgmtap.packet.TcpSegment;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.SignatureVerdict;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** Everything that one analysis reported. */
public record AnalysisResults(Summary summary, List<Message> messages, List<Finding> findings) {
    public interface Feed {
        Summary into(Analysis analysis) throws IOException;
    }

    public static AnalysisResults of(DgmtOptions options, Feed feed) {
        return of(List.of(new DgmtProtocol(options)), Map.of(), feed);
    }

    public static AnalysisResults of(List<Protocol> protocols, Map<Port, Protocol> protocolsByPort, Feed feed) {
        List<Message> messages = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        Analysis analysis = new Analysis(protocols, protocolsByPort, new AnalysisListener() {
            @Override
            public void message(Message message) {
                messages.add(message);
                findings.addAll(message.findings());
            }

            @Override
            public void finding(Finding finding) {
                findings.add(finding);
            }

            @Override
            public boolean wantsInsights() {
                return true;
            }
        });
        try {
            Summary summary = feed.into(analysis);
            EvidenceAssertions.assertLinked(findings, messages);
            return new AnalysisResults(summary, messages, findings);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static AnalysisResults ofSegments(List<TcpSegment> segments, DgmtOptions options) {
        return ofFile(capture(segments, CaptureWriter.Format.PCAP), options);
    }

    public static AnalysisResults ofFile(byte[] file, DgmtOptions options) {
        return of(
                options, analysis -> Input.open(new ByteArrayInputStream(file)).readInto(analysis));
    }

    public static AnalysisResults ofFile(byte[] file) {
        return ofFile(file, DgmtOptions.DEFAULTS);
    }

    /** What comes before the damage, if there is any. */
    public static AnalysisResults ofDamagedFile(byte[] file) {
        return of(DgmtOptions.DEFAULTS, analysis -> {
            try {
                return Input.open(new ByteArrayInputStream(file)).readInto(analysis);
            } catch (PartlyReadException e) {
                return e.summary();
            }
        });
    }

    public static byte[] capture(List<TcpSegment> segments, CaptureWriter.Format format) {
        try {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            CaptureWriter writer = new CaptureWriter(file, format, PacketEncoder.LINK_TYPE);
            for (TcpSegment segment : segments) {
                writer.write(PacketEncoder.encode(segment));
            }
            return file.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each finding as "code: message", which makes a failed assertion readable. */
    public List<String> findingTexts() {
        return findings.stream()
                .map(finding -> finding.code() + ": " + finding.message())
                .toList();
    }

    public List<String> codes() {
        return findings.stream().map(Finding::code).distinct().toList();
    }

    public long signatures(SignatureVerdict verdict) {
        return summary.signatureCount(verdict);
    }

    public GameResult.Player player(int peerId) {
        return summary.games().get(0).players().get(peerId);
    }

    /** Valid, invalid, unverifiable. */
    public List<Long> signaturesByVerdict() {
        return List.copyOf(summary.signaturesByVerdict().values());
    }

    public static Bytes gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return Bytes.wrap(packed.toByteArray());
    }
}
