package dgmtap.merge;

import dgmtap.capture.CaptureReader;
import java.io.Closeable;
import java.io.IOException;

/** A capture that can be read any number of times. */
public interface CaptureFile {
    String name();

    /**
     * Opens it at its first packet.
     *
     * @param isForResults false while the packets are only scanned or tried, which is not shown as progress
     * @throws EmptyFileException if it has no bytes at all
     */
    Opened open(boolean isForResults) throws IOException;

    /** A reader, and what to close after it. */
    record Opened(CaptureReader reader, Closeable resources) implements Closeable {
        @Override
        public void close() throws IOException {
            resources.close();
        }
    }

    /** The file holds nothing, like the piece of a ring buffer that was begun last. */
    final class EmptyFileException extends IOException {
        public EmptyFileException() {
            super("it is empty");
        }
    }
}
