package dgmtap.trace;

import com.google.gson.JsonParseException;
import dgmtap.text.Words;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/** Text that fails when one record has taken too much of it, since a record is held in memory whole. */
final class RationedReader extends FilterReader {
    /** Above the largest summary, even when it is indented. */
    private static final long MAX_RECORD_CHARACTERS = 128 << 20;

    private long taken;

    RationedReader(Reader text) {
        super(text);
    }

    void beginRecord() {
        taken = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        taken += Math.max(0, count);
        if (taken > MAX_RECORD_CHARACTERS) {
            throw new JsonParseException("it is longer than " + Words.count(MAX_RECORD_CHARACTERS, "character"));
        }
        return count;
    }
}
