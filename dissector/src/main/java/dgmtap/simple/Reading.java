package dgmtap.simple;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.Content;
import dgmtap.text.Words;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The decoded fields of one frame. It is immutable.
 *
 * <p>Methods take a field's name, or a path such as {@code players.0}. Except for {@link #has}, they throw
 * {@link IllegalArgumentException} if there is no such field, and {@link ClassCastException} if it is of another kind.
 */
public final class Reading implements Content, SlipTolerant.FrameContent {
    /** Matches the names of the fields that the summary leaves out. */
    private static final Pattern HEADER_FIELD = Pattern.compile("(.*_)?(size|type)|opcode|element_count|transaction");

    private static final int MAX_SUMMARY_FIELDS = 8;

    private final SimpleProtocol protocol;
    private final Bytes frame;
    private final Origin origin;
    private final String type;
    private final List<Field> fields;
    private final int end;
    private Interest interest = Interest.NOTABLE;
    private @Nullable Throwable failure;

    Reading(SimpleProtocol protocol, Bytes frame, Origin origin) {
        this.protocol = protocol;
        this.frame = frame;
        this.origin = origin;
        Cursor in = Cursor.recording(frame);
        this.failure = PluginGuard.run(() -> {
            protocol.decode(in, origin);
            interest = protocol.interest(requireNonNullElse(in.identity(), SimpleProtocol.UNKNOWN));
        });
        this.type = requireNonNullElse(in.identity(), SimpleProtocol.UNKNOWN);
        this.end = in.position();
        if (in.remaining() > 0) {
            in.bytes(isUnderstood() ? "trailing" : "undecoded", in.remaining());
        }
        this.fields = in.fields();
    }

    /** Returns the message type, or {@code UNKNOWN} if the protocol did not identify one. */
    @Override
    public String type() {
        return type;
    }

    /** Whether the type is known and all of its fields could be read. There may still be trailing bytes. */
    public boolean isUnderstood() {
        return failure == null && !type.equals(SimpleProtocol.UNKNOWN);
    }

    /** Whether the frame has this field. */
    public boolean has(String path) {
        return Field.find(fields, path).isPresent();
    }

    /** Returns the value of a numeric field. A flag counts as 0 or 1. */
    public long number(String path) {
        Value value = field(path).value();
        return value instanceof Value.Flag flag ? (flag.set() ? 1 : 0) : ((Value.Numeric) value).number();
    }

    /** Returns the value of a text field, as it came from the wire. */
    public String text(String path) {
        return ((Value.Text) field(path).value()).text();
    }

    /** Returns the bytes that a field of any kind was read from. */
    public Bytes bytes(String path) {
        return frame.slice(field(path).range());
    }

    /** Returns the elements of a list of text fields. */
    public List<String> texts(String path) {
        return field(path).value().children().stream()
                .map(each -> ((Value.Text) each.value()).text())
                .toList();
    }

    Field field(String path) {
        return Field.find(fields, path).orElseThrow(() -> new IllegalArgumentException(type + " has no field " + path));
    }

    /** Whether it is understood and has no trailing bytes. */
    boolean isExact() {
        return isUnderstood() && end == frame.size();
    }

    /** Whether it is malformed, but all of its fields were read: see {@link SlipException}. */
    boolean hasSlip() {
        return failure instanceof SlipException;
    }

    /** Whether the frame's size is not the one that its own bytes give. Only a malformed frame can be so. */
    @Override
    public boolean hasWrongHeader() {
        return !isUnderstood() && !origin.isDatagram() && protocol.framing().frameSize(frame) != frame.size();
    }

    /** Returns the offset at which decoding stopped. */
    int end() {
        return end;
    }

    /**
     * Returns what decoding threw, or null. Anything but a {@link MalformedException} or a {@link SlipException} is a
     * bug in the protocol.
     */
    @Nullable
    Throwable failure() {
        return failure;
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public String summary() {
        return fields.stream()
                .filter(field -> !HEADER_FIELD.matcher(field.name()).matches())
                .limit(MAX_SUMMARY_FIELDS)
                .map(field -> field.name() + "=" + abbreviate(field.value()))
                .collect(Collectors.joining(" "));
    }

    private static String abbreviate(Value value) {
        if (value instanceof Value.Numeric numeric && numeric.label() != null) {
            return numeric.label();
        } else if (value instanceof Value.Blob blob) {
            return "(" + Words.count(blob.bytes().size(), "byte") + ")";
        }
        return value instanceof Value.Repeat || value instanceof Value.Group
                ? value.children().stream()
                        .filter(field -> !HEADER_FIELD.matcher(field.name()).matches())
                        .limit(MAX_SUMMARY_FIELDS + 2)
                        .map(field -> abbreviate(field.value()))
                        .collect(Collectors.joining(","))
                : value.display();
    }

    @Override
    public Interest interest() {
        return interest;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Reading that
                && protocol.equals(that.protocol)
                && frame.equals(that.frame)
                && origin.equals(that.origin);
    }

    @Override
    public int hashCode() {
        return Objects.hash(frame, origin);
    }
}
