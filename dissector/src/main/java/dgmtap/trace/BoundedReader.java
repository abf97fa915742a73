package dgmtap.trace;

import com.google.gson.JsonParseException;
import dgmtap.text.Words;
import java.io.IOException;
import java.io.Reader;

/**
 * The reader between a trace's text and the JSON parser. It throws {@link JsonParseException} when a record or a value
 * exceeds its size limit, and remembers whether the parser has reached the end of the text.
 *
 * <p>Line ends at the very end of the text are dropped. A last line that was cut off then counts as cut short rather
 * than malformed, even if an editor has added a line end to it.
 */
final class BoundedReader extends Reader {
    /** More than the largest summary takes, even when it is indented. */
    private static final long MAX_RECORD_CHARACTERS = 128 << 20;
    /**
     * Limits the part of a record that is held in memory. It allows for the events of 65,536 connections ending at
     * once.
     */
    private static final long MAX_KEPT_CHARACTERS = 48 << 20;

    private static final long MAX_VALUE_CHARACTERS = 8 << 20;

    private final Reader text;
    private long recordCount;
    private long keptCount;
    private long valueCount;
    private boolean isSkipping;
    private boolean hasPendingLineEnd;
    private boolean hasEnded;

    BoundedReader(Reader text) {
        this.text = text;
    }

    void beginRecord() {
        recordCount = 0;
        keptCount = 0;
        beginSkippedValue();
    }

    /** Call this before the parser reads a key or a value into memory. */
    void beginKeptValue() {
        isSkipping = false;
        valueCount = 0;
    }

    void beginSkippedValue() {
        isSkipping = true;
        valueCount = 0;
    }

    /** Whether the parser has asked for more text than there is. */
    boolean hasEnded() {
        return hasEnded;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        if (hasPendingLineEnd && length == 1) {
            hasPendingLineEnd = false;
            buffer[offset] = '\n';
            return 1;
        }
        int end = offset;
        while (end == offset && length > 0) {
            buffer[offset] = '\n';
            int start = hasPendingLineEnd ? offset + 1 : offset;
            int count = text.read(buffer, start, offset + length - start);
            if (count < 0) {
                hasEnded = true;
                return -1;
            }
            countAgainstLimits(count);
            end = start + count;
            while (end > offset && (buffer[end - 1] == '\n' || buffer[end - 1] == '\r')) {
                end--;
            }
            hasPendingLineEnd = end < start + count && length > 1;
        }
        return end - offset;
    }

    private void countAgainstLimits(int count) {
        recordCount += count;
        keptCount += isSkipping ? 0 : count;
        valueCount += isSkipping ? 0 : count;
        require(recordCount, MAX_RECORD_CHARACTERS, "it is longer than ");
        require(keptCount, MAX_KEPT_CHARACTERS, "its known keys hold more than ");
        require(valueCount, MAX_VALUE_CHARACTERS, "one of its keys or values is longer than ");
    }

    private static void require(long count, long max, String problem) {
        if (count > max) {
            throw new JsonParseException(problem + Words.count(max, "character"));
        }
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
