package dgmtap.trace;

import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The records of a trace, one at a time, be they lines or the elements of an array, and however they are indented. */
public final class TraceRecords {
    private final RationedReader text;
    private final JsonReader json;
    private final boolean filtered;
    private long count;

    /** Reads the header. */
    public TraceRecords(Reader text) throws IOException {
        this.text = new RationedReader(text);
        json = new JsonReader(this.text);
        // Nothing else lets Gson read one document after another.
        json.setStrictness(Strictness.LENIENT);
        try {
            if (json.peek() == JsonToken.BEGIN_ARRAY) {
                json.beginArray();
            }
            Members header = next();
            if (header == null || !TraceFormat.NAME.equals(header.optionalText("format"))) {
                throw new InvalidTraceException("it is JSON, but does not begin with the header of a dgmtap trace");
            } else if (header.number("version") != TraceFormat.VERSION) {
                throw new InvalidTraceException("it is a trace of version " + header.number("version")
                        + ", and this release reads version " + TraceFormat.VERSION);
            }
            filtered = header.has("filter");
        } catch (JsonParseException | MalformedJsonException | EOFException e) {
            throw new InvalidTraceException("it begins like JSON, but not with the header of a dgmtap trace");
        }
    }

    boolean isFiltered() {
        return filtered;
    }

    /** The number of the record that was asked for last, from 1. */
    long count() {
        return count;
    }

    @Nullable
    Members next() throws IOException {
        count++;
        text.beginRecord();
        return json.hasNext() ? Members.of(JsonParser.parseReader(json)) : null;
    }
}
