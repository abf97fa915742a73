package dgmtap.fuzz;

import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.compression.Compression;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Revision;
import dgmtap.packet.PacketEncoder;
import dgmtap.protocol.Message;
import dgmtap.random.SeededRandom;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.dgmt.generate.DgmtGenerator;
import dgmtap.reference.dgmt.generate.Scenario;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.tcp.Segmenter;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Small valid inputs for the fuzzer to start from. */
final class Seeds {
    static final List<Bytes> FILTERS = texts(
            "type == ROUND && round_number > 0x10",
            "!(signature in {valid, invalid}) or hashes != matched",
            "text contains \"g\" || sender matches '^[A-C].*' || raw contains 44:47",
            "src == 10.0.0.1:1380 and public_key.p and has_password == true");
    static final List<Bytes> FAULTS = texts(
            "type == ROUND => delay 1.5s probability 0.5 seed 7",
            "moves => corrupt signature once",
            "sender == Bob => drop");

    private static final List<Message> MESSAGES = new ArrayList<>();

    private static @Nullable Bytes twoPlayerScript;

    private Seeds() {}

    /** Most seeds are made from this game. It is generated once, because generating its keys is slow. */
    private static synchronized Bytes twoPlayerScript() throws IOException {
        if (twoPlayerScript == null) {
            twoPlayerScript = script(Revision.LATEST, 2, false);
        }
        return twoPlayerScript;
    }

    static List<Bytes> dgmtScripts() throws IOException {
        return List.of(twoPlayerScript(), script(Revision.V1_2_0_3, 3, true), script(Revision.V1_1_0_0, 3, false));
    }

    private static Bytes script(Revision revision, int players, boolean full) throws IOException {
        FuzzScript script = new FuzzScript();
        PeerSettings.PlayStyle style =
                new PeerSettings.PlayStyle(6, PenaltyRule.NONE, PeerSettings.Topology.RING, null);
        new DgmtGenerator(new Scenario(revision, 1, players, style, full, 1), script, line -> {}).run();
        return script.toBytes();
    }

    static Bytes script(ReferencePrograms game) throws IOException {
        FuzzScript script = new FuzzScript();
        game.generate(new CapturePlan(1, 1, 1), script);
        return script.toBytes();
    }

    static List<Bytes> captures() throws IOException {
        Bytes script = twoPlayerScript().first(1500);
        List<Bytes> files = new ArrayList<>();
        for (CaptureWriter.Format format : CaptureWriter.Format.values()) {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            FuzzScript.play(
                    script, Segmenter.ofPackets(new CaptureWriter(file, format, PacketEncoder.LINK_TYPE)::take));
            files.add(Bytes.wrap(file.toByteArray()));
        }
        files.add(files.get(0).concat(files.get(0)));
        files.add(Bytes.fromHex("a1b2cd34000200040000000000000000" + "0004000000000065"
                        + "00000001000000000000002d0000002d" + "0000000108000000")
                .concat(PacketSeeds.IP_PACKET));
        return files;
    }

    static List<Bytes> compressedCaptures() throws IOException {
        Bytes capture = captures().get(0);
        List<Bytes> files = new ArrayList<>();
        for (Compression format : Compression.values()) {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            try (OutputStream out = switch (format) {
                case GZIP -> new GZIPOutputStream(file);
                case ZSTD -> new ZstdOutputStream(file);
                case LZ4 -> new FramedLZ4CompressorOutputStream(file);
                case XZ -> new XZOutputStream(file, new LZMA2Options(0));
            }) {
                out.write(capture.toArray());
            }
            files.add(Bytes.wrap(file.toByteArray()));
        }
        return files;
    }

    /** Returns a complete trace, which a reader checks again, and a partial one, whose recorded results it keeps. */
    static List<Bytes> traces() throws IOException {
        Bytes script = twoPlayerScript();
        CheckedAnalysis checked = new CheckedAnalysis();
        Bytes whole = checked.finish(feed(script.first(900).concat(script.from(script.size() - 900)), checked));
        return List.of(whole, Bytes.utf8(whole.text().replaceFirst("\n.*", "")));
    }

    static List<Bytes> keys() {
        String pem = ServerKey.generate(512, new SeededRandom(1)).toPem();
        return List.of(Bytes.utf8(pem), Bytes.wrap(Base64.getMimeDecoder().decode(pem.replaceAll("-----.*", ""))));
    }

    /** Returns the messages of a short game, to try filters and fault rules on. */
    static List<Message> messages() {
        if (MESSAGES.isEmpty()) {
            CheckedAnalysis checked = new CheckedAnalysis();
            try {
                feed(twoPlayerScript(), checked);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            MESSAGES.addAll(checked.messages);
        }
        return MESSAGES;
    }

    /** Turns a {@link FuzzScript} into packets, and analyses them. */
    static Summary feed(Bytes script, CheckedAnalysis checked) {
        PacketFeed feed = new PacketFeed(checked.analysis);
        FuzzScript.play(script, Segmenter.ofPackets(packet -> feed.accept(packet.get())));
        return feed.finish();
    }

    private static List<Bytes> texts(String... texts) {
        return Stream.of(texts).map(Bytes::utf8).toList();
    }
}
