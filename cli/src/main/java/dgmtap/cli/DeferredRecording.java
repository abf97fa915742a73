package dgmtap.cli;

import dgmtap.capture.Packet;
import dgmtap.live.Recording;
import dgmtap.packet.PacketEncoder;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A recording whose file is created when the first packet comes, so that a run which cannot start leaves an older
 * file where it is. Any thread may use it.
 */
final class DeferredRecording {
    private final @Nullable Path file;
    private final EventLog log;
    private @Nullable Recording recording;

    /** Without a file, it records nothing. */
    DeferredRecording(@Nullable Path file, EventLog log) {
        this.file = file;
        this.log = log;
    }

    synchronized void write(Supplier<Packet> packet) {
        Recording opened = open();
        opened.write(packet);
        opened.flush();
    }

    /** Creates the file, if no packet has done so. */
    synchronized Recording open() {
        if (recording == null) {
            try {
                recording = LiveOutput.openRecording(file, PacketEncoder.LINK_TYPE, log);
            } catch (Failure e) {
                log.warn(e.getMessage() + "; all else goes on");
                recording = new Recording();
            }
        }
        return recording;
    }

    synchronized void close() {
        if (recording != null) {
            recording.close();
        }
    }
}
