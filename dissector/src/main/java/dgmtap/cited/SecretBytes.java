package dgmtap.cited;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.protocol.Message;
import dgmtap.stream.Side;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds the bytes of a frame that may hold a password, so that a report can leave them out. It goes by the names of
 * fields. An encrypted password counts too, since a faulty client may not have encrypted it.
 */
public final class SecretBytes {
    private static final Pattern SECRET =
            Pattern.compile("(.*_)?(password|passwd|passphrase|secret|secret_key|credentials|token)");
    /** A field that says that a secret follows. */
    private static final Pattern ANNOUNCEMENT = Pattern.compile("has_password|(.*_)?password_(size|length|len)");
    /** In a protocol of text commands, those whose arguments hold a password. */
    private static final Pattern LOGIN_COMMAND = Pattern.compile("(?i)auth|hello|pass");

    private final BitSet hidden = new BitSet();
    private final int size;
    /** Where the first secret begins, or could begin. */
    private int firstSecret;
    /** Where the last field that was decoded ends. */
    private int decodedEnd;

    private SecretBytes(int size) {
        this.size = size;
        this.firstSecret = size;
    }

    /**
     * Returns the offsets in the message's frame that must not be shown. If the frame does not fit its layout, the
     * password may lie elsewhere than its field, so all that follows is hidden too. So is the body of a client's frame
     * of an unknown type.
     */
    public static BitSet of(Message message) {
        SecretBytes search = new SecretBytes(message.frame().bytes().size());
        search.visit(message.content().fields());
        if (search.hidden.isEmpty() || search.decodedEnd < search.size) {
            search.hideFrom(search.firstSecret);
        }
        if (message.content().type().startsWith("UNKNOWN") && message.frame().sender() == Side.INITIATOR) {
            search.hideFrom(search.decodedEnd);
        }
        return search.hidden;
    }

    private void visit(List<Field> fields) {
        for (Field field : fields) {
            Value value = field.value();
            if (ANNOUNCEMENT.matcher(field.name()).matches()) {
                firstSecret = isZero(value)
                        ? firstSecret
                        : Math.min(firstSecret, field.range().end());
            } else if (SECRET.matcher(field.name()).matches()) {
                hidden.set(field.range().start(), field.range().end());
                firstSecret = Math.min(firstSecret, field.range().start());
            } else if (field.name().equals("command") && isLoginCommand(value)) {
                hideFrom(field.range().end());
            }
            if (value.children().isEmpty()) {
                decodedEnd = Math.max(decodedEnd, field.range().end());
            }
            visit(value.children());
        }
    }

    private void hideFrom(int start) {
        hidden.set(Math.min(start, size), size);
    }

    private static boolean isZero(Value value) {
        return value.equals(new Value.Flag(false)) || (value instanceof Value.Numeric numeric && numeric.number() == 0);
    }

    private static boolean isLoginCommand(Value value) {
        return (value instanceof Value.Text text
                        && LOGIN_COMMAND.matcher(text.text()).matches())
                || value.children().stream().anyMatch(child -> isLoginCommand(child.value()));
    }
}
