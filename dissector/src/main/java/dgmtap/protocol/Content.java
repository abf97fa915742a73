package dgmtap.protocol;

import dgmtap.bytes.ByteRange;
import dgmtap.field.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The decoded content of a message. An implementation may decode on demand, so that a run that shows no fields is
 * faster.
 */
public interface Content {
    /** How prominently an overview should show a message. */
    enum Interest {
        /** Worth a line of its own. */
        NOTABLE,
        /** One of many similar messages, such as a game update. An overview may fold them together. */
        RECURRING,
        /** A regular message that carries no information, such as a keep-alive. */
        IDLE
    }

    /** Returns the message type as filters spell it, or {@code UNKNOWN} if the frame alone does not show it. */
    default String type() {
        return "UNKNOWN";
    }

    /** Returns the field tree. For a malformed frame, it has the fields that could be read. */
    List<Field> fields();

    /** Returns the most important fields as one line, safe to print on a terminal. */
    String summary();

    /** Returns how prominently to show the message; {@link Interest#NOTABLE} by default. */
    default Interest interest() {
        return Interest.NOTABLE;
    }

    /** Returns the bytes that the message's signature covers, or null if it is not signed. */
    default @Nullable ByteRange signedRange() {
        return null;
    }
}
