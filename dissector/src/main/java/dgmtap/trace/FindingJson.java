package dgmtap.trace;

import com.google.gson.JsonElement;
import com.google.gson.stream.JsonWriter;
import dgmtap.bytes.ByteRange;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Severity;
import dgmtap.text.Words;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and writes the JSON members of a {@link Finding}. */
final class FindingJson {
    private FindingJson() {}

    static void write(JsonWriter json, Finding finding) throws IOException {
        json.name("code").value(finding.code());
        json.name("severity").value(Words.label(finding.severity()));
        json.name("culprit").value(finding.culprit());
        json.name("message").value(finding.message());
        json.name("topic").value(finding.topic());
        json.name("section").value(finding.section());
        json.name("expected").value(finding.expected());
        json.name("found").value(finding.found());
        write(json, finding.range(), finding.place());
        if (!finding.evidence().isEmpty()) {
            json.name("evidence").beginArray();
            for (Evidence evidence : finding.evidence()) {
                json.beginObject().name("role").value(evidence.role());
                write(json, evidence.range(), evidence.place());
                json.endObject();
            }
            json.endArray();
        }
    }

    private static void write(JsonWriter json, @Nullable ByteRange range, Place place) throws IOException {
        json.name("range");
        if (range == null) {
            json.nullValue();
        } else {
            json.beginObject()
                    .name("start")
                    .value(range.start())
                    .name("end")
                    .value(range.end())
                    .endObject();
        }
        EventJson.writeMoment(json, place.moment());
        json.name("connection").value(place.connection());
        json.name("message_index").value(place.messageIndex());
    }

    static Finding read(JsonObjectReader members) {
        return new Finding(
                members.text("code"),
                members.constant("severity", Severity.class),
                readPlace(members),
                members.optionalText("culprit"),
                members.text("message"),
                members.text("topic"),
                members.text("section"),
                readOptionalRange(members),
                members.optionalText("expected"),
                members.optionalText("found"),
                members.has("evidence") ? members.read("evidence", FindingJson::readEvidence) : List.of(),
                null);
    }

    private static List<Evidence> readEvidence(JsonElement array) {
        return array.getAsJsonArray().asList().stream()
                .map(JsonObjectReader::of)
                .map(link -> new Evidence(link.text("role"), readPlace(link), readOptionalRange(link)))
                .toList();
    }

    private static Place readPlace(JsonObjectReader members) {
        return new Place(
                EventJson.readMoment(members),
                members.optionalNumber("connection"),
                members.optionalNumber("message_index"));
    }

    private static @Nullable ByteRange readOptionalRange(JsonObjectReader members) {
        return members.has("range") ? members.read("range", FindingJson::readRange) : null;
    }

    private static ByteRange readRange(JsonElement element) {
        JsonObjectReader range = JsonObjectReader.of(element);
        return new ByteRange(Math.toIntExact(range.number("start")), Math.toIntExact(range.number("end")));
    }
}
