package dgmtap.trace;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.stream.JsonWriter;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.Function;

/** Reads and writes the JSON of a {@link FrameEvent}. A message record has the same keys for its time and place. */
final class EventJson {
    private EventJson() {}

    static void writeMoment(JsonWriter json, Moment moment) throws IOException {
        json.name("time").jsonValue(seconds(moment.nanos()));
        json.name("packet").value(moment.packet());
        if (moment.file() != null) {
            json.name("file").value(moment.file());
        }
        if (moment.position() != moment.packet()) {
            json.name("position").value(moment.position());
        }
    }

    static Moment readMoment(JsonObjectReader members) {
        long nanos = nanos(members, "time");
        long packet = members.number("packet");
        long position = members.has("position") ? members.number("position") : packet;
        return new Moment(nanos, packet, members.optionalText("file"), position);
    }

    static String seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
    }

    /** Reads a number of seconds. */
    static long nanos(JsonObjectReader members, String key) {
        return members.read(
                key,
                time -> time.getAsBigDecimal().movePointRight(9).toBigInteger().longValueExact());
    }

    static void writePlace(JsonWriter json, FrameEvent event) throws IOException {
        writeMoment(json, event.moment());
        json.name("connection").value(event.connection().number());
        json.name("src").value(event.source().toString());
        json.name("dst").value(event.destination().toString());
        json.name("side").value(Words.label(event.sender()));
        json.name("opening_seen").value(event.connection().openingSeen());
        if (!event.phase().isEmpty()) {
            json.name("phase").value(event.phase());
        }
        if (event.connection().tunnel() != 0) {
            json.name("tunnel").value(event.connection().tunnel());
        }
        if (event.isDatagram()) {
            json.name("transport").value("udp");
            json.name("connection_src")
                    .value(event.connection().endpoint(event.sender()).toString());
            json.name("connection_dst")
                    .value(event.connection().endpoint(event.sender().other()).toString());
        }
    }

    static void write(JsonWriter json, String protocol, FrameEvent event) throws IOException {
        json.beginObject().name("event").value(Words.label(event.kind()));
        writePlace(json, event);
        json.name("protocol").value(protocol);
        if (event.kind() == FrameEvent.Kind.GAP) {
            json.name("byte_count").value(event.number());
        } else if (!event.bytes().isEmpty()) {
            json.name("raw").value(event.bytes().hex());
        }
        json.endObject();
    }

    static FrameEvent readEvent(JsonObjectReader members) {
        FrameEvent.Kind kind = members.constant("event", FrameEvent.Kind.class);
        if (kind == FrameEvent.Kind.FRAME) {
            throw new JsonParseException("it has a frame among its events");
        }
        return read(members, kind, kind == FrameEvent.Kind.GAP ? members.number("byte_count") : 0);
    }

    static FrameEvent readFrame(JsonObjectReader members) {
        return read(members, FrameEvent.Kind.FRAME, members.number("index"));
    }

    private static FrameEvent read(JsonObjectReader members, FrameEvent.Kind kind, long number) {
        Side side = members.constant("side", Side.class);
        Route own = route(members, "");
        boolean isDatagram = "udp".equals(members.optionalText("transport"));
        Route ends = isDatagram ? route(members, "connection_") : own;
        Connection connection = new Connection(
                members.number("connection"),
                side.pick(ends.source(), ends.destination()),
                side.pick(ends.destination(), ends.source()),
                members.flag("opening_seen"),
                members.has("tunnel") ? (int) members.number("tunnel") : 0);
        Bytes bytes = kind == FrameEvent.Kind.FRAME || members.has("raw")
                ? members.read("raw", hex -> Bytes.fromHex(hex.getAsString()))
                : Bytes.EMPTY;
        return new FrameEvent(
                kind,
                connection,
                side,
                readMoment(members),
                bytes,
                number,
                isDatagram ? own : null,
                Objects.requireNonNullElse(members.optionalText("phase"), ""));
    }

    private static Route route(JsonObjectReader members, String prefix) {
        Function<JsonElement, Endpoint> parse = text -> Endpoint.parse(text.getAsString());
        return new Route(members.read(prefix + "src", parse), members.read(prefix + "dst", parse));
    }
}
