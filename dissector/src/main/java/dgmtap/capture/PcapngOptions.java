package dgmtap.capture;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the options at the end of a pcapng block. Code 0 ends the list.
 *
 * <pre>
 * option: code(2) length(2) value, padded to 4 bytes
 * </pre>
 */
final class PcapngOptions {
    static final int COMMENT = 1;

    private PcapngOptions() {}

    /** Returns the value of the first option with this code, or null. The options begin at offset {@code start}. */
    static @Nullable ByteBuffer find(ByteBuffer body, int start, int wantedCode) {
        int at = start;
        while (at + 4 <= body.limit()) {
            int code = body.getShort(at);
            int length = Short.toUnsignedInt(body.getShort(at + 2));
            if (code == 0 || at + 4 + length > body.limit()) {
                return null;
            } else if (code == wantedCode) {
                return body.slice(at + 4, length).order(body.order());
            }
            at += 4 + padded(length);
        }
        return null;
    }

    /** Rounds up to a multiple of 4. */
    static int padded(int byteCount) {
        return (byteCount + 3) / 4 * 4;
    }
}
