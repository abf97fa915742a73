package dgmtap.capture;

import dgmtap.bytes.Bytes;
import dgmtap.text.Words;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the records of a capture file, and tracks their offsets so that an error can say where the file is damaged. */
final class RecordInput {
    /** Far above the 256 KiB snapshot length of tcpdump and the 512 KiB of BIG TCP. */
    static final int MAX_RECORD_BYTES = 16 << 20;

    private final InputStream in;
    private long position;
    private long recordStart;

    RecordInput(InputStream in) {
        this.in = in;
    }

    /** Returns the first bytes of the next record, or null if the file ends cleanly before it. */
    @Nullable
    Bytes beginRecord(int byteCount) throws IOException {
        recordStart = position;
        Bytes head = readUpTo(byteCount);
        return head.isEmpty() ? null : requireSize(head, byteCount);
    }

    Bytes read(long byteCount) throws IOException {
        return read(byteCount, rest -> false);
    }

    /**
     * Reads exactly {@code byteCount} bytes. If the file ends first, either it is cut short or the length is damaged.
     *
     * @param disprovesLength is given the rest of the file in that case, and returns true if the length must be damaged
     */
    Bytes read(long byteCount, Predicate<Bytes> disprovesLength) throws IOException {
        if (byteCount > MAX_RECORD_BYTES) {
            throw damage(
                    "claims " + Words.count(byteCount, "byte") + "; the limit is " + Words.number(MAX_RECORD_BYTES));
        }
        Bytes bytes = readUpTo((int) byteCount);
        if (bytes.size() < byteCount && disprovesLength.test(bytes)) {
            throw damage("has a damaged length, which reaches past the end of the file");
        }
        return requireSize(bytes, (int) byteCount);
    }

    /** Returns an exception for the current record. {@code what} completes "the record at byte N ...". */
    DamagedCaptureException damage(String what) {
        return new DamagedCaptureException(place() + " " + what, false);
    }

    private DamagedCaptureException cutShort(String what) {
        return new DamagedCaptureException(place() + " " + what, true);
    }

    private String place() {
        return "the record at byte " + Words.number(recordStart);
    }

    private Bytes requireSize(Bytes bytes, int byteCount) throws DamagedCaptureException {
        if (bytes.size() < byteCount) {
            throw cutShort("is cut short");
        }
        return bytes;
    }

    private Bytes readUpTo(int byteCount) throws IOException {
        try {
            byte[] bytes = in.readNBytes(byteCount);
            position += bytes.length;
            return Bytes.wrap(bytes);
        } catch (EOFException e) {
            throw cutShort("is cut short, as is the compressed data around it");
        }
    }
}
