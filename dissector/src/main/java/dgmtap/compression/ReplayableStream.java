package dgmtap.compression;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.files.FileErrors;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Lets a stream such as a pipe be read twice. Bytes that are read from it are kept until {@link #replay} has read them
 * too: in memory up to a limit, and beyond that in a temporary file of limited size. Closing deletes the file, and
 * leaves the source open.
 */
final class ReplayableStream extends BulkInputStream {
    private static final int MAX_BYTES_IN_MEMORY = 4 << 20;
    private static final long MAX_BYTES_IN_FILE = 1 << 30;

    private final InputStream source;
    private final Compression format;
    private final ByteQueue memory = new ByteQueue();
    /** Holds the bytes that follow those in memory. */
    private @Nullable FileChannel overflow;

    private long replayedFromOverflow;

    ReplayableStream(InputStream source, Compression format) {
        this.format = format;
        this.source = source;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = source.read(buffer, offset, length);
        if (count > 0 && overflow == null && memory.size() + count <= MAX_BYTES_IN_MEMORY) {
            memory.add(Bytes.wrap(buffer).slice(offset, offset + count));
        } else if (count > 0) {
            keepInFile(ByteBuffer.wrap(buffer, offset, count));
        }
        return count;
    }

    private void keepInFile(ByteBuffer bytes) throws IOException {
        if (overflow != null && overflow.position() > MAX_BYTES_IN_FILE) {
            throw format.refusal("comes from a pipe, and more than 1 GiB of it would need a temporary copy");
        }
        try {
            if (overflow == null) {
                overflow = FileChannel.open(
                        Files.createTempFile("dgmtap", ".tmp"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            while (bytes.hasRemaining()) {
                overflow.write(bytes);
            }
        } catch (IOException e) {
            throw new IOException(
                    "a copy of it cannot be kept in " + System.getProperty("java.io.tmpdir") + ": "
                            + FileErrors.reason(e),
                    e);
        }
    }

    /** Returns a stream of the kept bytes. It reports the end of input whenever it has caught up with this stream. */
    InputStream replay() {
        return new BulkInputStream() {

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                if (memory.size() > 0) {
                    Bytes part = memory.view().first(length);
                    part.copyTo(buffer, offset);
                    memory.skip(part.size());
                    return part.size();
                }
                int count = overflow == null
                        ? -1
                        : overflow.read(ByteBuffer.wrap(buffer, offset, length), replayedFromOverflow);
                replayedFromOverflow += Math.max(0, count);
                return count;
            }
        };
    }

    @Override
    public void close() throws IOException {
        if (overflow != null) {
            overflow.close();
        }
    }
}
