package dgmtap.proxy.fault;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.protocol.Message;
import dgmtap.stream.Alteration;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fault does to a message. */
public sealed interface Action {
    /** On TCP, later messages in the same direction keep their order, and are delayed no further than that takes. */
    record Delay(Duration time) implements Action {}

    record Drop() implements Action {}

    record Duplicate() implements Action {}

    /** Inverts the last bit of the first field with this name. */
    record Corrupt(String field) implements Action {
        /** Returns the message's bytes with that bit inverted. They are unchanged if it has no such field. */
        public Bytes apply(Message message) {
            ByteRange range = find(message.content().fields());
            Bytes frame = message.frame().bytes();
            return range == null ? frame : frame.withBitFlipped(range.end() - 1);
        }

        /** Null if the message has no such field, or an empty one. */
        public @Nullable ByteRange find(List<Field> fields) {
            for (Field each : fields) {
                ByteRange found = each.name().equals(field) && each.range().byteCount() > 0
                        ? each.range()
                        : find(each.value().children());
                if (found != null) {
                    return found;
                }
            }
            return null;
        }
    }

    /** Sends each byte in a segment of its own. It never applies to a datagram. */
    record Split() implements Action {}

    /** Closes the connection, or the UDP flow, in place of the message. */
    record Close() implements Action {}

    /** How it is recorded. A split or a short delay could be the network's doing, so it excuses no later finding. */
    default Alteration alteration() {
        if (this instanceof Delay delay) {
            return new Alteration("delayed it by " + delay.time.toMillis() + " ms", delay.time.toSeconds() >= 1);
        } else if (this instanceof Corrupt corrupt) {
            return new Alteration("corrupted its " + corrupt.field, true);
        } else if (this instanceof Split) {
            return new Alteration("split it into single bytes", false);
        }
        return new Alteration(
                this instanceof Drop
                        ? "dropped it"
                        : this instanceof Close ? "closed the connection in its place" : "sent it twice",
                true);
    }
}
