package dgmtap.live;

import static java.util.Objects.requireNonNull;

import dgmtap.capture.CaptureWriter;
import dgmtap.capture.Packet;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A pcapng file that is written as traffic arrives, by one thread at a time. After a write fails, it warns once and
 * discards all further packets, so that the command can go on.
 */
public final class Recording {
    private final String name;
    private final OutputStream out;
    private final Consumer<String> warnings;
    private @Nullable CaptureWriter writer;

    private interface IoAction {
        void run() throws IOException;
    }

    /** Creates a recording that discards everything. */
    public Recording() {
        this.name = "";
        this.out = OutputStream.nullOutputStream();
        this.warnings = warning -> {};
    }

    /**
     * Starts a recording, which owns the stream.
     *
     * @param name what a warning calls the file
     * @param linkType the link type of all packets, as capture files number it
     * @throws IOException if the file's header cannot be written
     */
    public Recording(String name, OutputStream file, int linkType, Consumer<String> warnings) throws IOException {
        this.name = name;
        this.out = new BufferedOutputStream(file, 1 << 16);
        this.warnings = warnings;
        this.writer = new CaptureWriter(out, CaptureWriter.Format.PCAPNG, linkType);
    }

    /** Appends a packet. The supplier is not called if the packet would be discarded. */
    public void write(Supplier<Packet> packet) {
        runUnlessFailed(() -> requireNonNull(writer).write(packet.get()));
    }

    public void flush() {
        runUnlessFailed(out::flush);
    }

    public void close() {
        runUnlessFailed(out::close);
    }

    private void runUnlessFailed(IoAction action) {
        try {
            if (writer != null) {
                action.run();
            }
        } catch (IOException e) {
            writer = null;
            warnings.accept(
                    "cannot write " + name + ": " + e.getMessage() + "; the recording ends here, and all else goes on");
        }
    }
}
