package dgmtap.trace;

import com.google.gson.JsonParseException;
import com.google.gson.stream.JsonWriter;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.stream.Moment;
import dgmtap.text.Words;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Reads and writes the JSON members of a {@link Message}. */
final class MessageJson {
    private MessageJson() {}

    static void write(JsonWriter json, Message message) throws IOException {
        json.name("index").value(message.index());
        EventJson.writePlace(json, message.frame());
        json.name("sender").value(message.sender());
        json.name("recipient").value(message.recipient());
        json.name("protocol").value(message.protocol());
        json.name("revision").value(message.revision());
        json.name("type").value(message.type());
        for (Insight.Reply reply :
                message.insights(Insight.Reply.class).stream().limit(1).toList()) {
            json.name("reply_to").value(reply.requestIndex());
            json.name("reply_to_packet").value(reply.request().packet());
            if (reply.request().file() != null) {
                json.name("reply_to_file").value(reply.request().file());
            }
            json.name("reply_time").jsonValue(EventJson.seconds(reply.time().toNanos()));
        }
        write(json.name("fields"), new Value.Group(message.content().fields()));
        json.name("raw").value(message.frame().bytes().hex());
        if (message.content() instanceof SlipTolerant.FrameContent content && content.hasWrongHeader()) {
            json.name("wrong_header").value(true);
        }
        json.name("signature").value(message.signature() == null ? null : Words.label(message.signature()));
        if (!message.hashes().equals(HashCounts.NONE)) {
            SummaryJson.writeCounts(json.name("round_hashes"), message.hashes().byVerdict());
        }
        json.name("findings").beginArray();
        for (Finding finding : message.findings()) {
            FindingJson.write(json.beginObject(), finding);
            json.endObject();
        }
        json.endArray();
    }

    /** Returns the message with its recorded findings and results. Its fields are decoded again from the frame. */
    static Message read(TraceRecord record, FrameEvent frame, Protocol protocol) {
        JsonObjectReader members = record.members();
        JsonObjectReader hashes = members.has("round_hashes") ? members.child("round_hashes") : null;
        List<Finding> findings = List.copyOf(record.findings().list());
        for (Finding finding : findings) {
            if (finding.range() != null && finding.range().end() > frame.bytes().size()) {
                throw new JsonParseException("the \"range\" of a finding lies outside its \"raw\"");
            }
        }
        return new Message(
                frame,
                members.text("protocol"),
                members.text("revision"),
                members.text("type"),
                members.text("sender"),
                members.text("recipient"),
                protocol.describe(members.text("protocol"), members.text("revision"), frame),
                members.has("signature") ? members.constant("signature", SignatureVerdict.class) : null,
                hashes == null
                        ? HashCounts.NONE
                        : new HashCounts(
                                hashes.number("matched"),
                                hashes.number("mismatched"),
                                hashes.number("unverifiable"),
                                hashes.number("placeholder")),
                findings,
                readReply(members));
    }

    private static List<Insight> readReply(JsonObjectReader members) {
        if (!members.has("reply_to") || !members.has("reply_to_packet") || !members.has("reply_time")) {
            return List.of();
        }
        long delay = EventJson.nanos(members, "reply_time");
        long packet = members.number("reply_to_packet");
        long nanos = EventJson.nanos(members, "time") - delay;
        Moment request = new Moment(nanos, packet, members.optionalText("reply_to_file"), packet);
        return List.of(new Insight.Reply(members.number("reply_to"), request, Duration.ofNanos(delay)));
    }

    private static void write(JsonWriter json, Value value) throws IOException {
        if (value instanceof Value.Numeric numeric) {
            if (numeric.label() == null) {
                json.value(numeric.number());
            } else {
                json.value(numeric.label());
            }
        } else if (value instanceof Value.Unsigned
                || (value instanceof Value.Real real && Double.isFinite(real.number()))) {
            json.jsonValue(value.display());
        } else if (value instanceof Value.Flag flag) {
            json.value(flag.set());
        } else if (value instanceof Value.Text text) {
            json.value(text.text());
        } else if (value instanceof Value.Blob blob) {
            json.value(blob.bytes().hex());
        } else if (value instanceof Value.Group) {
            json.beginObject();
            for (Field field : value.children()) {
                write(json.name(field.name()), field.value());
            }
            json.endObject();
        } else if (value instanceof Value.Repeat) {
            json.beginArray();
            for (Field element : value.children()) {
                write(json, element.value());
            }
            json.endArray();
        } else {
            json.value(value.display());
        }
    }
}
