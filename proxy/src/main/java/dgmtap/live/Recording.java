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

/** A pcapng file that is written as traffic comes. If it cannot be written, that is said once, and all else goes on. */
public final class Recording {
    private final String name;
    private final OutputStream out;
    private final Consumer<String> warnings;
    private @Nullable CaptureWriter writer;

    private interface Step {
        void run() throws IOException;
    }

    /** A recording of nothing. */
    public Recording() {
        this.name = "";
        this.out = OutputStream.nullOutputStream();
        this.warnings = warning -> {};
    }

    public Recording(String name, OutputStream file, int linkType, Consumer<String> warnings) throws IOException {
        this.name = name;
        this.out = new BufferedOutputStream(file, 1 << 16);
        this.warnings = warnings;
        this.writer = new CaptureWriter(out, CaptureWriter.Format.PCAPNG, linkType);
    }

    public void write(Supplier<Packet> packet) {
        attempt(() -> requireNonNull(writer).write(packet.get()));
    }

    public void flush() {
        attempt(out::flush);
    }

    public void close() {
        attempt(out::close);
    }

    private void attempt(Step step) {
        try {
            if (writer != null) {
                step.run();
            }
        } catch (IOException e) {
            writer = null;
            warnings.accept(
                    "cannot write " + name + ": " + e.getMessage() + "; the recording ends here, and all else goes on");
        }
    }
}
