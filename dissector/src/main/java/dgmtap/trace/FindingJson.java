package dgmtap.trace;

import com.google.gson.JsonElement;
import com.google.gson.stream.JsonWriter;
import dgmtap.bytes.ByteRange;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Severity;
import dgmtap.text.Words;
import java.io.IOException;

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
        ByteRange range = finding.range();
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
        EventJson.writeMoment(json, finding.place().moment());
        json.name("connection").value(finding.place().connection());
        json.name("message_index").value(finding.place().messageIndex());
    }

    static Finding read(JsonObjectReader members) {
        return new Finding(
                members.text("code"),
                members.constant("severity", Severity.class),
                new Place(
                        EventJson.readMoment(members),
                        members.optionalNumber("connection"),
                        members.optionalNumber("message_index")),
                members.optionalText("culprit"),
                members.text("message"),
                members.text("topic"),
                members.text("section"),
                members.has("range") ? members.read("range", FindingJson::readRange) : null,
                members.optionalText("expected"),
                members.optionalText("found"));
    }

    private static ByteRange readRange(JsonElement element) {
        JsonObjectReader range = JsonObjectReader.of(element);
        return new ByteRange(Math.toIntExact(range.number("start")), Math.toIntExact(range.number("end")));
    }
}
