package dgmtap.dgmt.wire;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.MalformedException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One reading of one frame.
 *
 * @param type null if the type byte is unknown, or was not reached
 * @param message null if the frame does not fit the layout; {@code fault} then says why
 * @param end where the last field ends
 * @param invalidText text fields that are not UTF-8
 */
public record Decoded(
        Bytes frame,
        Channel channel,
        Revision revision,
        @Nullable MessageType type,
        @Nullable DgmtMessage message,
        @Nullable MalformedException fault,
        int end,
        List<ByteRange> invalidText) {

    public static final String UNKNOWN_TYPE = "UNKNOWN";

    /** Whether the layout accounts for every byte, and the values are plausible. */
    public boolean isExact() {
        return message != null && end == frame.size() && message.isPlausible();
    }

    public String typeName() {
        return type == null ? UNKNOWN_TYPE : type.name();
    }

    /** Returns the position of the type byte, which is the size of the header. */
    public int typeOffset() {
        return requireNonNullElse(Channel.of(frame), channel).headerByteCount();
    }

    /**
     * Returns what the signature of a signed message covers: everything after the type byte except the signature
     * and its size. A 1.1 chat signs its text alone.
     */
    public ByteRange signedRange() {
        ByteRange signature = signatureRange();
        return revision.isLegacy()
                ? new ByteRange(signature.end() + (type == MessageType.CHAT_SEND ? 2 : 0), end)
                : new ByteRange(typeOffset() + 1, signature.start() - 2);
    }

    public Bytes signedBytes() {
        return frame.slice(signedRange());
    }

    /** Returns where the signature is. The message must be a signed one. */
    public ByteRange signatureRange() {
        int size = ((PeerMessage.Signed) requireNonNull(message)).signature().size();
        int start = revision.isLegacy() ? typeOffset() + 3 : end - size;
        return new ByteRange(start, start + size);
    }

    public Bytes signature() {
        return frame.slice(signatureRange());
    }

    /** Returns the session ID of a chat or a round, or empty for a message that has none. */
    public OptionalLong sessionId() {
        if (message instanceof PeerMessage.Round round) {
            return OptionalLong.of(round.sessionId());
        }
        return message instanceof PeerMessage.ChatSend chat && !revision.isLegacy()
                ? OptionalLong.of(chat.sessionId())
                : OptionalLong.empty();
    }

    public boolean hasSessionId(long sessionId) {
        return sessionId().equals(OptionalLong.of(sessionId));
    }

    public List<Field> fields() {
        return Codec.fields(frame, channel, revision);
    }

    /** The bytes of the field at a path such as {@code moves.0}, or null if it was not read. */
    public @Nullable ByteRange rangeOf(String path) {
        return Field.find(fields(), path).map(Field::range).orElse(null);
    }
}
