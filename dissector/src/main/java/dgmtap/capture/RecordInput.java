package dgmtap.capture;

import dgmtap.bytes.Bytes;
import dgmtap.text.Words;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads the records of a capture file whole, and says where the file broke when it cannot. */
final class RecordInput {
    /** Far above the 256 KiB snapshot length of tcpdump and the 512 KiB of BIG TCP. */
    static final int MAX_RECORD_BYTES = 16 << 20;

    private final InputStream in;
    private long position;
    private long recordStart;

    RecordInput(InputStream in) {
        this.in = in;
    }

    /** The first bytes of the next record, or null where the file ends between records. */
    @Nullable
    Bytes beginRecord(int byteCount) throws IOException {
        recordStart = position;
        Bytes head = readUpTo(byteCount);
        return head.isEmpty() ? null : whole(head, byteCount);
    }

    Bytes read(long byteCount) throws IOException {
        if (byteCount > MAX_RECORD_BYTES) {
            throw damage(
                    "claims " + Words.count(byteCount, "byte") + "; the limit is " + Words.number(MAX_RECORD_BYTES));
        }
        return whole(readUpTo((int) byteCount), (int) byteCount);
    }

    DamagedCaptureException damage(String what) {
        return new DamagedCaptureException("the record at byte " + Words.number(recordStart) + " " + what);
    }

    private Bytes whole(Bytes bytes, int byteCount) throws DamagedCaptureException {
        if (bytes.size() < byteCount) {
            throw damage("is cut short");
        }
        return bytes;
    }

    private Bytes readUpTo(int byteCount) throws IOException {
        try {
            byte[] bytes = in.readNBytes(byteCount);
            position += bytes.length;
            return Bytes.wrap(bytes);
        } catch (EOFException e) {
            throw damage("is cut short, as is the gzip stream around it");
        } catch (ZipException e) {
            throw damage("lies in corrupt gzip data (" + e.getMessage() + ")");
        }
    }
}
