package dgmtap.cited;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.protocol.Message;
import dgmtap.stream.Side;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds the bytes of a frame that may hold a password, so that a report can leave them out. It goes by the names of
 * fields, and by the words that {@link SecretText} knows.
 * An encrypted password counts too, since a faulty client may not have encrypted it.
 */
public final class SecretBytes {
    private static final Pattern SECRET = Pattern.compile(
            "(.*_)?(password|passwd|passphrase|secret|secret_key|credentials|token)|encrypted_.*(?<!_size)");
    /** The name of a number's value that makes the fields after it secret. */
    private static final Pattern SECRET_KIND = Pattern.compile("(?i)authentication_data|sasl_final");
    /** The types of message in which a client may send a password. */
    private static final Pattern LOGIN_TYPE =
            Pattern.compile("(?i)connect|auth|log_?[io]n|register|create_user|(create|join)_lobby|.*password.*");
    /** The names under which protocols show the bytes that fit no field. */
    private static final Pattern LEFT_OVER = Pattern.compile("undecoded|trailing");
    /** Enough printable characters to be a password. */
    private static final Pattern READABLE = Pattern.compile("[ -~]{6,}+");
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
    /** Where the first text begins, which takes in the password if its size is wrong. */
    private int firstText;
    /** Whether a secret's field was decoded, even an empty one. */
    private boolean hasSecretField;
    /** Whether a field says that no secret follows. */
    private boolean deniesSecret;

    private SecretBytes(Message message) {
        this.size = message.frame().bytes().size();
        this.firstSecret = size;
        this.firstText = size;
        visit(message.content().fields());
    }

    /**
     * Returns the offsets in the message's frame that must not be shown. If the frame does not fit its layout, the
     * password may lie elsewhere than its field, so all that follows is hidden too. So is the body of a client's frame
     * of an unknown type, and readable text in what was not decoded of any client's frame.
     */
    public static BitSet of(Message message) {
        SecretBytes search = new SecretBytes(message);
        if (!search.hasSecretField || search.decodedEnd < search.size) {
            search.hideFrom(search.firstSecret);
        }
        if (message.content().type().startsWith("UNKNOWN") && message.frame().sender() == Side.INITIATOR) {
            search.hideFrom(search.decodedEnd);
        }
        if (search.isMalformedLoginOf(message)) {
            search.hideFrom(Math.min(search.firstText, search.decodedEnd));
        }
        String text = message.frame().bytes().latin1();
        search.hidden.or(SecretText.in(text));
        if (message.frame().sender() == Side.INITIATOR) {
            READABLE.matcher(text)
                    .region(Math.min(search.decodedEnd, search.size), search.size)
                    .results()
                    .forEach(run -> search.hidden.set(run.start(), run.end()));
        }
        return search.hidden;
    }

    /** Whether it is a kind of login that does not fit its layout, so that its password may even lie after its end. */
    public static boolean isMalformedLogin(Message message) {
        return new SecretBytes(message).isMalformedLoginOf(message)
                || (isMalformed(message) && !of(message).isEmpty());
    }

    private boolean isMalformedLoginOf(Message message) {
        boolean lacksSecret = !hasSecretField && (!deniesSecret || firstSecret < size);
        return message.frame().sender() == Side.INITIATOR
                && LOGIN_TYPE.matcher(message.type()).matches()
                && (decodedEnd < size || lacksSecret || isMalformed(message));
    }

    private static boolean isMalformed(Message message) {
        return message.findings().stream().anyMatch(finding -> finding.code().equals(CommonRules.MALFORMED.code()));
    }

    private void visit(List<Field> fields) {
        for (Field field : fields) {
            Value value = field.value();
            if (ANNOUNCEMENT.matcher(field.name()).matches()) {
                deniesSecret |= isZero(value);
                firstSecret = isZero(value)
                        ? firstSecret
                        : Math.min(firstSecret, field.range().end());
            } else if (SECRET.matcher(field.name()).matches()) {
                hasSecretField = true;
                hidden.set(field.range().start(), field.range().end());
                firstSecret = Math.min(firstSecret, field.range().start());
            } else if (field.name().equals("command") && isLoginCommand(value)) {
                hideFrom(field.range().end());
            } else if (value instanceof Value.Numeric kind && isSecretKind(kind)) {
                int end = fields.stream()
                        .mapToInt(each -> each.range().end())
                        .max()
                        .orElse(size);
                hidden.set(field.range().end(), end);
            } else if (value instanceof Value.Text text) {
                visitText(field, text.text());
            }
            if (value.children().isEmpty() && !LEFT_OVER.matcher(field.name()).matches()) {
                decodedEnd = Math.max(decodedEnd, field.range().end());
            }
            visit(value.children());
        }
    }

    /** Text that was unmasked or unpacked does not show its secret in the frame's bytes, so all of it is hidden. */
    private void visitText(Field field, String text) {
        firstText = Math.min(firstText, field.range().start());
        if (!SecretText.in(text).isEmpty()) {
            hidden.set(field.range().start(), field.range().end());
        }
    }

    private static boolean isSecretKind(Value.Numeric kind) {
        return kind.label() != null && SECRET_KIND.matcher(kind.label()).matches();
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
