package dgmtap.trace;

import com.google.gson.JsonParseException;
import dgmtap.text.Words;
import java.io.IOException;
import java.io.Reader;

/**
 * The text of a trace, as the JSON parser gets it. It fails when one record or one value has taken too much, and it
 * tells whether the parser ran into the end of the text. Line ends at the very end are left out, so that a last line
 * that was cut runs into that end even if an editor has closed it.
 */
final class TraceText extends Reader {
    /** Above the largest summary, even when it is indented. */
    private static final long MAX_RECORD_CHARACTERS = 128 << 20;
    /** What is not skipped is held in memory. This is above the events of 65,536 connections that end together. */
    private static final long MAX_KEPT_CHARACTERS = 48 << 20;

    private static final long MAX_VALUE_CHARACTERS = 8 << 20;

    private final Reader text;
    private long recordCount;
    private long keptCount;
    private long valueCount;
    private boolean isSkipping;
    private boolean owesLineEnd;
    private boolean hasEnded;

    TraceText(Reader text) {
        this.text = text;
    }

    void beginRecord() {
        recordCount = 0;
        keptCount = 0;
        beginSkippedValue();
    }

    /** A key or a value follows that the parser builds in memory. */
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
        if (owesLineEnd && length == 1) {
            owesLineEnd = false;
            buffer[offset] = '\n';
            return 1;
        }
        int end = offset;
        while (end == offset && length > 0) {
            buffer[offset] = '\n';
            int start = owesLineEnd ? offset + 1 : offset;
            int count = text.read(buffer, start, offset + length - start);
            if (count < 0) {
                hasEnded = true;
                return -1;
            }
            charge(count);
            end = start + count;
            while (end > offset && (buffer[end - 1] == '\n' || buffer[end - 1] == '\r')) {
                end--;
            }
            owesLineEnd = end < start + count && length > 1;
        }
        return end - offset;
    }

    private void charge(int count) {
        recordCount += count;
        keptCount += isSkipping ? 0 : count;
        valueCount += isSkipping ? 0 : count;
        require(recordCount, MAX_RECORD_CHARACTERS, "it is longer than ");
        require(keptCount, MAX_KEPT_CHARACTERS, "its known keys hold more than ");
        require(valueCount, MAX_VALUE_CHARACTERS, "one of its keys or values is longer than ");
    }

    private static void require(long count, long max, String otherwise) {
        if (count > max) {
            throw new JsonParseException(otherwise + Words.count(max, "character"));
        }
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
