package dgmtap.capture;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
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
    private static final int MAX_OPTIONS = 10_000;

    record Option(int code, ByteBuffer value) {}

    private PcapngOptions() {}

    /** Returns the value of the first option with this code, or null. The options begin at offset {@code start}. */
    static @Nullable ByteBuffer find(ByteBuffer body, int start, int wantedCode) {
        for (Option option : all(body, start)) {
            if (option.code == wantedCode) {
                return option.value;
            }
        }
        return null;
    }

    /** Returns the options up to the end of the list, or up to one that does not fit the block. */
    static List<Option> all(ByteBuffer body, int start) {
        List<Option> options = new ArrayList<>();
        int at = start;
        while (at + 4 <= body.limit() && options.size() < MAX_OPTIONS) {
            int code = Short.toUnsignedInt(body.getShort(at));
            int length = Short.toUnsignedInt(body.getShort(at + 2));
            if (code == 0 || at + 4 + length > body.limit()) {
                break;
            }
            options.add(new Option(code, body.slice(at + 4, length).order(body.order())));
            at += 4 + padded(length);
        }
        return options;
    }

    /** Rounds up to a multiple of 4. */
    static int padded(int byteCount) {
        return (byteCount + 3) / 4 * 4;
    }
}
