package dgmtap.cli.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.capture.Packet;
import dgmtap.cli.testing.Run;
import dgmtap.input.Input;
import dgmtap.stream.Alteration;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The option -w of read. */
class WritePacketsTest {
    private static final Path CHEATER = Run.ROOT.resolve("captures/cheater.pcap");
    private static final Path RTYPE = Run.ROOT.resolve("captures/rtype.pcap");
    private static final int ETHERNET_BYTES = 14;

    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void nameTheOutput() {
        out = folder.resolve("out.pcapng");
    }

    private static List<Packet> packets(Path file) throws IOException {
        List<Packet> packets = new ArrayList<>();
        try (InputStream in = Files.newInputStream(file);
                Input input = Input.open(in)) {
            for (Packet packet = input.capture().next();
                    packet != null;
                    packet = input.capture().next()) {
                packets.add(packet);
            }
        }
        return packets;
    }

    private Path save(String name, List<Packet> packets) throws IOException {
        Path file = folder.resolve(name);
        try (OutputStream stream = Files.newOutputStream(file)) {
            CaptureWriter writer = new CaptureWriter(
                    stream, CaptureWriter.Format.PCAPNG, packets.get(0).linkType());
            for (Packet packet : packets) {
                writer.write(packet);
            }
        }
        return file;
    }

    private static List<String> verdicts(Path file) {
        String words = "-T fields -e src -e dst -e raw -e signature -e hashes -e finding -e culprit";
        return Run.of(Stream.concat(Stream.of(file), Stream.of(words.split(" ")))
                        .toArray())
                .out()
                .lines()
                .toList();
    }

    @Test
    void packetsAndTheProxysCommentsStayAndOursAreNotDoubled() throws IOException {
        List<Packet> original = new ArrayList<>(packets(CHEATER));
        String firstFault = Run.of(CHEATER, "-Y", "finding", "-T", "fields", "-e", "packet")
                .out()
                .lines()
                .findFirst()
                .orElseThrow();
        int index = Integer.parseInt(firstFault) - 1;
        Packet faulty = original.get(index);
        original.set(
                index,
                new Packet(faulty.moment(), faulty.linkType(), faulty.data(), 0, new Alteration("held it", false)));
        Path again = folder.resolve("again.pcapng");

        assertThat(Run.of(save("in.pcapng", original), "-w", out).out()).isEmpty();
        Run.of(out, "-w", again);

        assertThat(packets(out)).isEqualTo(original);
        assertThat(Files.readString(out, ISO_8859_1)).contains("dgmtap: error ");
        assertThat(again).hasSameBinaryContentAs(out);
    }

    @ParameterizedTest
    @ValueSource(strings = {"two-faced-round", "wrong-hash"})
    void aFilterKeepsTheGameOfItsMessagesAndNoOther(String fault) {
        Path games = folder.resolve("games.pcap");
        Run.of("generate", "-w", games, "--games", 2, "--rounds", 20, "--misbehave", fault);
        String link = Run.of(games, "-Y", "severity == error", "-T", "fields", "-e", "tcp.stream", "-e", "finding")
                .out()
                .split("\t")[0];

        assertThat(Run.of(games, "-Y", "tcp.stream == " + link, "-w", out).err())
                .doesNotContain("kept");

        List<String> kept = verdicts(out);
        assertThat(verdicts(games)).containsAll(kept).hasSizeGreaterThan(kept.size() * 3 / 2);
        Run check = Run.of("check", out, "--format", "json");
        assertThat(check.status()).isEqualTo(1);
        assertThat(check.out()).contains("lobby 1").doesNotContain("lobby 2");
    }

    @Test
    void theFilesOfARingGiveOneFileThatChecksTheSame() throws IOException {
        List<Packet> all = packets(RTYPE);
        Path early = save("b.pcapng", all.subList(0, all.size() / 2));
        Path late = save("a.pcapng", all.subList(all.size() / 2, all.size()));
        assertThat(Run.of(late, early, "-Y", "rtype", "-w", out).err()).doesNotContain("kept");
        assertThat(verdicts(out)).isEqualTo(verdicts(RTYPE));
    }

    @Test
    void fragmentsAndDatagramsAreKept() throws IOException {
        Path fragmented = save(
                "in.pcapng",
                packets(RTYPE).stream().flatMap(WritePacketsTest::fragment).toList());
        assertThat(Run.of(fragmented, "-Y", "rtype", "-w", out).err()).doesNotContain("kept");
        assertThat(packets(out))
                .hasSameSizeAs(packets(fragmented))
                .hasSizeGreaterThan(packets(RTYPE).size());
        assertThat(verdicts(out)).isEqualTo(verdicts(RTYPE));
    }

    /** Splits an IPv4 packet on Ethernet after 8 bytes of its payload. */
    private static Stream<Packet> fragment(Packet whole) {
        Bytes head = whole.data().first(ETHERNET_BYTES + 20);
        Bytes payload = whole.data().slice(head.size(), ETHERNET_BYTES + head.u16(ETHERNET_BYTES + 2));
        return Stream.of(0, 1).map(offset -> {
            Bytes part = offset == 0 ? payload.first(8) : payload.from(8);
            ByteBuffer bytes = ByteBuffer.wrap(head.concat(part).toArray())
                    .putShort(ETHERNET_BYTES + 2, (short) (20 + part.size()))
                    .putShort(ETHERNET_BYTES + 6, (short) (offset == 0 ? 0x2000 : 1));
            return new Packet(whole.moment(), whole.linkType(), Bytes.wrap(bytes.array()), 0);
        });
    }

    @Test
    void aCompressedPipeGivesWhatItsFileDoes() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            Files.copy(RTYPE, gzip);
        }
        Run.with(new ByteArrayInputStream(packed.toByteArray()), false, Map.of(), "-r", "-", "-Y", "udp", "-w", out);
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        Run.into(printed, RTYPE, "-Y", "udp", "-w", "-");
        assertThat(packets(out)).isNotEmpty();
        assertThat(out).hasBinaryContent(printed.toByteArray());
    }

    @Test
    void theCountLimitsTheCopy() throws IOException {
        assertThat(Run.of(RTYPE, "-c", 7, "-P", "-w", out).out()).contains("AUTH_ERROR");
        assertThat(packets(out)).isEqualTo(packets(RTYPE).subList(0, 7));
    }

    @Test
    void anInputIsNeverOverwrittenAndATraceIsRefused() throws IOException {
        Files.copy(RTYPE, out);
        assertThat(Run.of("-r", out, "-w", out).err()).contains("name the same file");
        Path trace = folder.resolve("trace.ndjson");
        Run.of(RTYPE, "--format", "ndjson", "-o", trace);
        Run refused = Run.of(trace, "-w", out);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("the input is a trace");
        assertThat(out).hasSameBinaryContentAs(RTYPE);
    }

    @Test
    void tsharkFindsTheErrorsByTheirComments() throws IOException {
        assumeTrue(Run.isInstalled("tshark"), "tshark is not installed");
        String ours = Run.of(CHEATER, "-w", out, "-T", "fields", "-e", "packet", "-e", "severity")
                .out();
        Run theirs = Run.toEnd(new ProcessBuilder(
                "tshark",
                "-r",
                out.toString(),
                "-Y",
                "frame.comment contains \"dgmtap: error\"",
                "-T",
                "fields",
                "-e",
                "frame.number"));
        assertThat(theirs.out().lines())
                .isNotEmpty()
                .hasSameElementsAs(ours.lines()
                        .filter(row -> row.contains("error"))
                        .map(row -> row.split("\t")[0])
                        .toList());
    }
}
