package dgmtap.cli.testing;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.packet.PacketEncoder;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The protocol that docs/plugins.md describes, and the session that it shows. */
public final class Lockers {
    public static final Path GUIDE = Run.ROOT.resolve("docs/plugins.md");

    private Lockers() {}

    public static String description() throws IOException {
        return Files.readString(GUIDE).split("```yaml\n")[1].split("```")[0];
    }

    public static Bytes put(int ticket, String item) {
        return Bytes.fromHex("01%04x%02x".formatted(ticket, item.length())).concat(Bytes.utf8(item));
    }

    public static Bytes stored(int ticket, int door) {
        return Bytes.fromHex("02%04x01%02x".formatted(ticket, door));
    }

    /** The second reply names a door that does not exist, and the third never comes. */
    public static Path writeCapture(Path file) throws IOException {
        List<Bytes> frames = List.of(put(1, "hat"), stored(1, 12), put(2, "coat"), stored(2, 41), put(3, "scarf"));
        Connection connection =
                new Connection(0, Endpoint.parse("127.0.0.1:40000"), Endpoint.parse("127.0.0.1:7450"), true);
        try (OutputStream out = Files.newOutputStream(file)) {
            CaptureWriter writer =
                    new CaptureWriter(out, CaptureWriter.Format.forName(file.toString()), PacketEncoder.LINK_TYPE);
            Segmenter streams = Segmenter.ofPackets(writer::take);
            streams.opened(connection, at(0));
            for (int i = 0; i < frames.size(); i++) {
                streams.bytes(connection, i % 2 == 0 ? Side.INITIATOR : Side.ACCEPTOR, frames.get(i), at(2 * i));
            }
            streams.closed(connection, Side.ACCEPTOR, false, at(3000));
            streams.closed(connection, Side.INITIATOR, false, at(3001));
        }
        return file;
    }

    private static Moment at(long millis) {
        return new Moment(1_700_000_000_000_000_000L + millis * 1_000_000, 0);
    }
}
