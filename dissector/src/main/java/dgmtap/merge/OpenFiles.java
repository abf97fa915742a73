package dgmtap.merge;

import dgmtap.capture.Packet;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens files at a given packet, and counts how many are open. */
final class OpenFiles {
    private static final int MAX_OPEN = 16;

    private final List<? extends CaptureFile> files;
    private final boolean isForResults;
    private final Set<Position> open = new HashSet<>();
    /** The position that was given back last. The next part of the same file often begins there. */
    private @Nullable Position spare;

    /** An open file, and how many of its packets have been read. */
    static final class Position {
        private final int file;
        private final CaptureFile.Opened opened;
        private long count;

        private Position(int file, CaptureFile.Opened opened) {
            this.file = file;
            this.opened = opened;
        }

        Packet next() throws IOException {
            Packet packet = opened.reader().next();
            if (packet == null) {
                throw new IOException("it has become shorter while it was being read");
            }
            count++;
            return packet;
        }
    }

    OpenFiles(List<? extends CaptureFile> files, boolean isForResults) {
        this.files = files;
        this.isForResults = isForResults;
    }

    /** Returns the file with so many packets read. */
    Position open(int file, long count) throws IOException {
        Position position = spare;
        if (position != null && position.file == file && position.count <= count) {
            spare = null;
        } else {
            position = new Position(file, files.get(file).open(isForResults));
            open.add(position);
        }
        while (position.count < count) {
            position.next();
        }
        return position;
    }

    /** Whether whoever opened a file last must give it back before another is opened. */
    boolean isFull() {
        return open.size() - (spare == null ? 0 : 1) >= MAX_OPEN;
    }

    void giveBack(Position position) {
        if (spare != null) {
            close(spare);
        }
        spare = position;
    }

    void closeAll() {
        List.copyOf(open).forEach(this::close);
    }

    private void close(Position position) {
        open.remove(position);
        try {
            position.opened.close();
        } catch (IOException e) {
            // All that was wanted of the file has been read.
        }
    }
}
