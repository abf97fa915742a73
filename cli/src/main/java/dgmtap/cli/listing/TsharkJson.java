package dgmtap.cli.listing;

import com.google.gson.stream.JsonWriter;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.filter.OutputField;
import dgmtap.filter.OutputField.Occurrence;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import dgmtap.trace.SafeJson;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The output of tshark's {@code -T json}: an array of objects, with strings in {@code _source.layers}. */
final class TsharkJson implements RowFormat {
    /** What a row has without {@code -e}, besides the message's own fields. A name's prefix is its layer. */
    static final List<String> ALL_LAYERS = List.of(
            "frame.number",
            "frame.time_epoch",
            "frame.time_relative",
            "ip.src",
            "ip.dst",
            "ipv6.src",
            "ipv6.dst",
            "tcp.srcport",
            "tcp.dstport",
            "tcp.stream",
            "udp.srcport",
            "udp.dstport",
            "type",
            "sender",
            "recipient",
            "signature",
            "finding",
            "severity",
            "culprit");

    /** The layer of the names that have no prefix. */
    private static final String OWN_LAYER = "dgmtap";

    private final List<String> names;
    private final boolean isWhole;
    private boolean isFirst = true;

    /** With {@code isWhole}, the fields are grouped in layers, and the message's field tree follows them. */
    TsharkJson(List<String> names, boolean isWhole) {
        this.names = names;
        this.isWhole = isWhole;
    }

    @Override
    public String opening() {
        return "[";
    }

    @Override
    public String row(List<List<Occurrence>> cells, Moment moment, @Nullable Message message) {
        Map<String, List<Occurrence>> present = new LinkedHashMap<>();
        IntStream.range(0, names.size())
                .filter(i -> !cells.get(i).isEmpty())
                .forEach(i -> present.put(names.get(i), cells.get(i)));
        String object = SafeJson.object("  ", json -> {
            json.name("_index")
                    .value("packets-"
                            + Instant.EPOCH
                                    .plusNanos(moment.nanos())
                                    .atZone(ZoneOffset.UTC)
                                    .toLocalDate());
            json.name("_type").value("doc").name("_score").nullValue();
            json.name("_source").beginObject().name("layers").beginObject();
            if (isWhole) {
                writeLayers(json, present, message);
            } else {
                for (Map.Entry<String, List<Occurrence>> field : present.entrySet()) {
                    writeArray(json.name(field.getKey()), field.getValue());
                }
            }
            json.endObject().endObject();
        });
        String comma = isFirst ? "" : ",";
        isFirst = false;
        return comma + ("\n" + object).replace("\n", "\n  ");
    }

    @Override
    public String closing() {
        return "\n]\n";
    }

    private static void writeLayers(JsonWriter json, Map<String, List<Occurrence>> present, @Nullable Message message)
            throws IOException {
        for (String layer :
                present.keySet().stream().map(TsharkJson::layerOf).distinct().toList()) {
            json.name(layer).beginObject();
            for (Map.Entry<String, List<Occurrence>> field : present.entrySet()) {
                if (layerOf(field.getKey()).equals(layer) && field.getValue().size() == 1) {
                    json.name(field.getKey()).value(field.getValue().get(0).text());
                } else if (layerOf(field.getKey()).equals(layer)) {
                    writeArray(json.name(field.getKey()), field.getValue());
                }
            }
            json.endObject();
        }
        if (message != null) {
            writeTree(
                    json.name(message.protocol()),
                    message.protocol() + ".",
                    message.content().fields());
        }
    }

    private static String layerOf(String name) {
        return name.contains(".") ? name.substring(0, name.indexOf('.')) : OWN_LAYER;
    }

    private static void writeArray(JsonWriter json, List<Occurrence> occurrences) throws IOException {
        json.beginArray();
        for (Occurrence occurrence : occurrences) {
            json.value(occurrence.text());
        }
        json.endArray();
    }

    /** Fields of one name become an array, as with tshark's {@code --no-duplicate-keys}. */
    private static void writeTree(JsonWriter json, String prefix, List<Field> fields) throws IOException {
        json.beginObject();
        for (List<Field> namesakes : fields.stream()
                .collect(Collectors.groupingBy(Field::name, LinkedHashMap::new, Collectors.toList()))
                .values()) {
            json.name(prefix + namesakes.get(0).name());
            if (namesakes.size() == 1) {
                writeValue(json, prefix, namesakes.get(0).value());
            } else {
                json.beginArray();
                for (Field field : namesakes) {
                    writeValue(json, prefix, field.value());
                }
                json.endArray();
            }
        }
        json.endObject();
    }

    private static void writeValue(JsonWriter json, String prefix, Value value) throws IOException {
        if (value instanceof Value.Group || value instanceof Value.Repeat) {
            writeTree(json, prefix, value.children());
        } else {
            json.value(OutputField.format(value));
        }
    }
}
