package dgmtap.trace;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dgmtap.finding.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Parses one record of a trace. Keys that this release does not read are skipped without being held in memory. */
final class RecordParser {
    /** Every key with a string, number or boolean value that is ever read through {@link JsonObjectReader}. */
    private static final Set<String> PLAIN_KEYS = Stream.of(
                    "record format version filter",
                    "time packet file position",
                    "connection src dst side opening_seen tunnel transport connection_src connection_dst",
                    "event byte_count raw wrong_header index sender recipient protocol revision type signature",
                    "phase reply_to reply_to_packet reply_to_file reply_time text",
                    "matched mismatched unverifiable placeholder",
                    "code severity culprit message topic section expected found message_index start end role",
                    "packets tcp_connections tcp_bytes messages")
            .flatMap(keys -> Stream.of(keys.split(" ", -1)))
            .collect(Collectors.toUnmodifiableSet());

    private static final Set<String> OBJECT_KEYS = Set.of("range", "round_hashes");

    /** What an object may hold. Each level is nested in the one before, which limits the depth of a record. */
    private enum Level {
        /** Plain values, the objects of {@link #OBJECT_KEYS}, and an array of evidence. */
        OUTER,
        /** The same without evidence. */
        EVIDENCE,
        /** Plain values alone. */
        INNER
    }

    private final JsonReader json;
    private final BoundedReader text;

    RecordParser(JsonReader json, BoundedReader text) {
        this.json = json;
        this.text = text;
    }

    TraceRecord readRecord() throws IOException {
        JsonObject members = new JsonObject();
        TraceRecord.Elements<TraceRecord.Event> events = TraceRecord.Elements.none();
        TraceRecord.Elements<Finding> findings = TraceRecord.Elements.none();
        TraceRecord.Elements<DefinitionJson.SourceFile> sources = TraceRecord.Elements.none();
        json.beginObject();
        while (json.hasNext()) {
            String key = readKey();
            switch (key) {
                case "events" ->
                    events = readArray(
                            key, each -> new TraceRecord.Event(each.text("protocol"), EventJson.readEvent(each)));
                case "findings" -> findings = readArray(key, FindingJson::read);
                case "definitions" -> sources = readArray(key, DefinitionJson::readFile);
                default -> readMember(key, members, Level.OUTER);
            }
        }
        json.endObject();
        return new TraceRecord(new JsonObjectReader(members), events, findings, sources);
    }

    private <T> TraceRecord.Elements<T> readArray(String key, Function<JsonObjectReader, T> conversion)
            throws IOException {
        JsonToken start = json.peek();
        if (start != JsonToken.BEGIN_ARRAY) {
            skipValue();
            return new TraceRecord.Elements<>(
                    List.of(), start == JsonToken.NULL ? null : "its \"" + key + "\" is not an array");
        }
        List<T> valid = new ArrayList<>();
        String problem = null;
        json.beginArray();
        while (problem == null && json.hasNext()) {
            JsonElement element = json.peek() == JsonToken.BEGIN_OBJECT ? readObject(Level.OUTER) : readPlainValue();
            try {
                valid.add(conversion.apply(JsonObjectReader.of(element)));
            } catch (JsonParseException e) {
                problem = "one of its \"" + key + "\" is not valid: " + e.getMessage();
            }
        }
        while (json.hasNext()) {
            skipValue();
        }
        json.endArray();
        return new TraceRecord.Elements<>(valid, problem);
    }

    private JsonObject readObject(Level level) throws IOException {
        JsonObject members = new JsonObject();
        json.beginObject();
        while (json.hasNext()) {
            readMember(readKey(), members, level);
        }
        json.endObject();
        return members;
    }

    private void readMember(String key, JsonObject members, Level level) throws IOException {
        if (level == Level.OUTER && key.equals("evidence")) {
            members.add(key, json.peek() == JsonToken.BEGIN_ARRAY ? readEvidence() : readPlainValue());
        } else if (level != Level.INNER && OBJECT_KEYS.contains(key)) {
            members.add(key, json.peek() == JsonToken.BEGIN_OBJECT ? readObject(Level.INNER) : readPlainValue());
        } else if (PLAIN_KEYS.contains(key)) {
            members.add(key, readPlainValue());
        } else {
            skipValue();
        }
    }

    private JsonArray readEvidence() throws IOException {
        JsonArray links = new JsonArray();
        json.beginArray();
        while (json.hasNext()) {
            if (links.size() == Finding.MAX_EVIDENCE) {
                skipValue();
            } else {
                links.add(json.peek() == JsonToken.BEGIN_OBJECT ? readObject(Level.EVIDENCE) : readPlainValue());
            }
        }
        json.endArray();
        return links;
    }

    private String readKey() throws IOException {
        text.beginKeptValue();
        return json.nextName();
    }

    /**
     * Reads a primitive or null. An array or object is skipped, and replaced by an empty array that fails to convert.
     */
    private JsonElement readPlainValue() throws IOException {
        text.beginKeptValue();
        JsonToken token = json.peek();
        if (token == JsonToken.STRING || token == JsonToken.NUMBER) {
            return new JsonPrimitive(json.nextString());
        } else if (token == JsonToken.BOOLEAN) {
            return new JsonPrimitive(json.nextBoolean());
        }
        skipValue();
        return token == JsonToken.NULL ? JsonNull.INSTANCE : new JsonArray();
    }

    private void skipValue() throws IOException {
        text.beginSkippedValue();
        json.skipValue();
    }
}
