package dgmtap.cli.live;

import dgmtap.capture.Packet;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.live.Recording;
import dgmtap.packet.PacketEncoder;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A recording whose file is created when the first packet comes, so that a run which cannot start leaves an older
 * file where it is. Any thread may use it.
 */
public final class DeferredRecording {
    private final @Nullable Path file;
    private final EventLog log;
    private @Nullable Recording recording;

    /** Without a file, it records nothing. */
    public DeferredRecording(@Nullable Path file, EventLog log) {
        this.file = file;
        this.log = log;
    }

    public synchronized void write(Supplier<Packet> packet) {
        Recording opened = open();
        opened.write(packet);
        opened.flush();
    }

    /** Creates the file, if no packet has done so. */
    public synchronized Recording open() {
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

    public synchronized void close() {
        if (recording != null) {
            recording.close();
        }
    }
}
