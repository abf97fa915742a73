package dgmtap.simple;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.protocol.Content;
import dgmtap.text.Words;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One frame, decoded. Fields are asked for by name, or by a path such as {@code players.0}. */
public final class Reading implements Content {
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

    /** {@code UNKNOWN} if it has none that the protocol knows. */
    @Override
    public String type() {
        return type;
    }

    /** Whether its type is known and its bytes fit that type's layout. */
    public boolean isUnderstood() {
        return failure == null && !type.equals(SimpleProtocol.UNKNOWN);
    }

    public boolean has(String path) {
        return Field.find(fields, path).isPresent();
    }

    public long number(String path) {
        Value value = field(path).value();
        return value instanceof Value.Flag flag ? (flag.set() ? 1 : 0) : ((Value.Numeric) value).number();
    }

    public String text(String path) {
        return ((Value.Text) field(path).value()).text();
    }

    public Bytes bytes(String path) {
        return frame.slice(field(path).range());
    }

    /** The elements of a list of texts. */
    public List<String> texts(String path) {
        return field(path).value().children().stream()
                .map(each -> ((Value.Text) each.value()).text())
                .toList();
    }

    Field field(String path) {
        return Field.find(fields, path).orElseThrow(() -> new IllegalArgumentException(type + " has no field " + path));
    }

    boolean isExact() {
        return isUnderstood() && end == frame.size();
    }

    int end() {
        return end;
    }

    /** A {@link MalformedException}, or else a bug in the protocol's code. */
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
