package dgmtap.trace;

import com.google.gson.JsonParseException;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the records of a trace one at a time. They may follow each other or be in one array, with any indentation. */
public final class TraceRecords {
    private final BoundedReader text;
    private final RecordParser parser;
    private final JsonReader json;
    private final boolean filtered;
    private final List<Definition> definitions;
    private boolean isInArray;
    private long count;

    /**
     * Reads the header record.
     *
     * @throws InvalidTraceException if there is no header, or it has another version
     */
    public TraceRecords(Reader text) throws IOException {
        this.text = new BoundedReader(text);
        json = new JsonReader(this.text);
        parser = new RecordParser(json, this.text);
        try {
            isInArray = json.peek() == JsonToken.BEGIN_ARRAY;
            if (isInArray) {
                json.beginArray();
            }
            TraceRecord first = next();
            JsonObjectReader header = first == null ? null : first.members();
            if (first == null || header == null || !TraceFormat.NAME.equals(header.optionalText("format"))) {
                throw new InvalidTraceException("it is JSON, but does not begin with the header of a dgmtap trace");
            } else if (header.number("version") != TraceFormat.VERSION) {
                throw new InvalidTraceException("it is a trace of version " + header.number("version")
                        + ", and this release reads version " + TraceFormat.VERSION);
            }
            filtered = header.has("filter");
            definitions = DefinitionJson.read(first);
        } catch (JsonParseException | MalformedJsonException | EOFException e) {
            throw new InvalidTraceException("it begins like JSON, but not with the header of a dgmtap trace");
        }
    }

    /** Returns the definitions of protocols that the header carries. They are as untrusted as the rest. */
    public List<Definition> definitions() {
        return definitions;
    }

    boolean isFiltered() {
        return filtered;
    }

    /** Returns the number, from 1, of the record that {@link #next} last read or tried to read. */
    long count() {
        return count;
    }

    /**
     * Returns the next record, or null at the end.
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
        // Only in lenient mode does Gson read several top-level values in a row.
        json.setStrictness(isInArray ? Strictness.STRICT : Strictness.LENIENT);
        JsonToken start = json.peek();
        if (start == JsonToken.END_DOCUMENT) {
            return null;
        } else if (start != JsonToken.BEGIN_OBJECT) {
            throw new JsonParseException("it is not an object");
        }
        // In lenient mode, a stray quote could start a string that runs to the end, so the trace would seem cut short.
        json.setStrictness(Strictness.STRICT);
        try {
            return parser.readRecord();
        } catch (MalformedJsonException e) {
            throw text.hasEnded() ? new EOFException() : e;
        }
    }
}
