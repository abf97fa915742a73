package dgmtap.protocol;

import dgmtap.bytes.ByteRange;
import dgmtap.field.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a message says. It is worked out on demand, so a run that only counts pays nothing for it. */
public interface Content {
    /** How much of a reader's attention a message is worth. */
    enum Interest {
        NOTABLE,
        /** One of a steady stream, which an overview may fold. */
        RECURRING,
        /** One of a steady stream, with nothing to say. */
        IDLE
    }

    /** The name of its type, as filters spell it; {@code UNKNOWN} if the protocol cannot tell from the frame alone. */
    default String type() {
        return "UNKNOWN";
    }

    List<Field> fields();

    /** One line, safe for a terminal. */
    String summary();

    default Interest interest() {
        return Interest.NOTABLE;
    }

    /** The bytes that its signature covers; null if it has none. */
    default @Nullable ByteRange signedRange() {
        return null;
    }
}
