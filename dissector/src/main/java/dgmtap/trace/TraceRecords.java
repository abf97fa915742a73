package dgmtap.trace;

import com.google.gson.JsonParseException;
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
    private final TraceText text;
    private final RecordParser parser;
    private final JsonReader json;
    private final boolean filtered;
    private boolean isInArray;
    private long count;

    /** Reads the header. */
    public TraceRecords(Reader text) throws IOException {
        this.text = new TraceText(text);
        json = new JsonReader(this.text);
        parser = new RecordParser(json, this.text);
        try {
            isInArray = json.peek() == JsonToken.BEGIN_ARRAY;
            if (isInArray) {
                json.beginArray();
            }
            TraceRecord first = next();
            Members header = first == null ? null : first.members();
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

    /**
     * Null at the end.
     *
     * @throws EOFException if the text ends within a record, or within the array of records
     * @throws MalformedJsonException if it is not JSON for any other reason
     */
    @Nullable
    TraceRecord next() throws IOException {
        count++;
        text.beginRecord();
        if (isInArray && !json.hasNext()) {
            json.endArray();
            isInArray = false;
        }
        // Nothing else lets Gson read one document after another.
        json.setStrictness(isInArray ? Strictness.STRICT : Strictness.LENIENT);
        JsonToken start = json.peek();
        if (start == JsonToken.END_DOCUMENT) {
            return null;
        } else if (start != JsonToken.BEGIN_OBJECT) {
            throw new JsonParseException("it is not an object");
        }
        // A lenient parser could take all that follows a stray quote for one text, and the trace would seem cut short.
        json.setStrictness(Strictness.STRICT);
        try {
            return parser.readRecord();
        } catch (MalformedJsonException e) {
            throw text.hasEnded() ? new EOFException() : e;
        }
    }
}
