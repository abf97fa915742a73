package dgmtap.input;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Keeps what is read from a pipe, until there is too much of it. */
final class RecordedStream extends FilterInputStream {
    private static final long MAX_BYTES =
            Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 16);
    /** An estimate of the memory that a chunk takes, apart from its bytes. */
    private static final int BOOKKEEPING_BYTES = 32;

    private final List<byte[]> chunks = new ArrayList<>();
    private long byteCount;
    private boolean isWhole = true;

    RecordedStream(InputStream in) {
        super(in);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count;
        try {
            count = in.read(buffer, offset, length);
        } catch (IOException e) {
            discard();
            throw e;
        }
        if (count > 0 && isWhole) {
            chunks.add(Arrays.copyOfRange(buffer, offset, offset + count));
            byteCount += count + BOOKKEEPING_BYTES;
            if (byteCount > MAX_BYTES) {
                discard();
            }
        }
        return count;
    }

    /** Stops recording, and frees the recording. */
    void discard() {
        isWhole = false;
        chunks.clear();
    }

    /** Whether the recording has all that was read. */
    boolean isWhole() {
        return isWhole;
    }

    InputStream replay() {
        return new SequenceInputStream(Collections.enumeration(
                chunks.stream().map(ByteArrayInputStream::new).toList()));
    }
}
