package dgmtap.cli.html;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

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

/** Writes captures of TCP. Each character is one byte, and a turn that begins with {@code <} is the server's. */
final class Captures {
    static final int PORT = 7450;

    private Captures() {}

    static Path write(Path file, String... turns) throws IOException {
        return write(file, 1, turns);
    }

    /** Writes the same conversation for each of so many clients. */
    static Path write(Path file, int clientCount, String... turns) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            CaptureWriter writer = new CaptureWriter(out, CaptureWriter.Format.PCAPNG, PacketEncoder.LINK_TYPE);
            Segmenter segmenter = Segmenter.ofPackets(writer::take);
            long nanos = 1_700_000_000_000_000_000L;
            for (int client = 0; client < clientCount; client++) {
                Connection connection = new Connection(
                        client,
                        Endpoint.parse("10.0.0.1:" + (40_000 + client)),
                        Endpoint.parse("10.0.0.2:" + PORT),
                        true);
                segmenter.opened(connection, new Moment(nanos, 0));
                for (String turn : turns) {
                    nanos += 1_000_000;
                    boolean isServers = turn.startsWith("<");
                    Bytes bytes = Bytes.wrap(turn.substring(isServers ? 1 : 0).getBytes(ISO_8859_1));
                    segmenter.bytes(
                            connection, isServers ? Side.ACCEPTOR : Side.INITIATOR, bytes, new Moment(nanos, 0));
                }
                segmenter.closed(connection, Side.INITIATOR, false, new Moment(nanos, 0));
                segmenter.ended(connection, new Moment(nanos, 0));
            }
        }
        return file;
    }

    static String hex(String digits) {
        return Bytes.fromHex(digits.replace(" ", "")).latin1();
    }

    /** Returns text after its size in so many bytes. */
    static String sized(int sizeBytes, String text) {
        return "\0".repeat(sizeBytes - 1) + (char) text.length() + text;
    }

    /** Returns a frame of DGMT. */
    static String dgmt(int type, String body) {
        int size = 7 + body.length();
        return "DGMT" + (char) (size >> 8) + (char) (size & 0xFF) + (char) type + body;
    }
}
