package dgmtap.extract;

import dgmtap.capture.CaptureReader;
import dgmtap.capture.Packet;
import dgmtap.capture.PcapngCopier;
import dgmtap.input.Input;
import dgmtap.input.InputSource;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the inputs, which copies packets from each in turn to pcapng. */
final class CaptureCopy {
    private static final int BUFFER_BYTES = 1 << 16;

    private final PacketLog.@Nullable Selection selection;
    private final FindingComments comments;
    private long readCount;
    private long packetCount;
    private long commentCount;

    /** Without a selection, everything is copied. */
    CaptureCopy(PacketLog.@Nullable Selection selection, FindingComments comments) {
        this.selection = selection;
        this.comments = comments;
    }

    /** Flushes the stream at the end, and leaves it open. */
    void run(List<? extends InputSource> sources, OutputStream out) throws IOException {
        OutputStream buffered = new BufferedOutputStream(out, BUFFER_BYTES);
        for (InputSource source : sources) {
            try (InputStream in = source.open();
                    Input input = Input.open(in, source.file())) {
                copy(packetsOf(input), source.packetLimit(), sources.size() > 1 ? source.name() : null, buffered);
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        }
        buffered.flush();
    }

    static CaptureReader packetsOf(Input input) throws IOException {
        CaptureReader reader = input.capture();
        if (reader == null) {
            throw new IOException("the input is a trace, which holds messages but not their packets");
        }
        return reader;
    }

    private void copy(CaptureReader reader, long packetLimit, @Nullable String file, OutputStream out) {
        PcapngCopier copier = PcapngCopier.of(reader, out, selection == null, FindingComments::isOwn);
        for (long i = 0; i < packetLimit; i++) {
            Packet packet = nextUndamaged(reader);
            if (packet == null) {
                return;
            }
            readCount++;
            if (selection == null || selection.contains(file, packet.moment().packet())) {
                List<String> added = comments.of(file, packet.moment().packet());
                copier.write(packet, added);
                packetCount++;
                commentCount += added.size();
            }
        }
    }

    /** The analysis has met the same damage, and reported it. If it has not, {@link #readCount} falls short. */
    private static @Nullable Packet nextUndamaged(CaptureReader reader) {
        try {
            return reader.next();
        } catch (IOException e) {
            return null;
        }
    }

    long readCount() {
        return readCount;
    }

    long packetCount() {
        return packetCount;
    }

    long commentCount() {
        return commentCount;
    }
}
