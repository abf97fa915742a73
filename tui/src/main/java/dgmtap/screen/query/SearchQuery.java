package dgmtap.screen.query;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Value;
import dgmtap.journal.Entry;
import dgmtap.protocol.Message;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Text to search for, in a message's bytes, type, summary, field values and findings. Case is ignored. If the text
 * looks like hex, the bytes that it spells match as well. It is immutable.
 */
public final class SearchQuery {
    /** {@code 0x4447}, {@code 44 47} or {@code 44:47}. Bare digits need four bytes, so that "20" finds no spaces. */
    private static final Pattern HEX = Pattern.compile(
            "0[xX](?:\\p{XDigit}{2})++|\\p{XDigit}{2}(?:[ :]++\\p{XDigit}{2})++|(?:\\p{XDigit}{2}){4,}+");

    private final String text;
    private final Pattern inText;
    /** Matches a frame that has been read as Latin-1, so that each character is one byte. */
    private final Pattern inFrame;

    private final Bytes spelledBytes;

    public SearchQuery(String text) {
        this.text = text;
        this.inText = Pattern.compile(text, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
        this.inFrame = Pattern.compile(Bytes.utf8(text).latin1(), Pattern.LITERAL | Pattern.CASE_INSENSITIVE);
        this.spelledBytes = HEX.matcher(text.strip()).matches()
                ? Bytes.fromHex(text.strip().replaceAll("^0[xX]|[ :]", ""))
                : Bytes.EMPTY;
    }

    public String text() {
        return text;
    }

    public boolean matches(Entry entry) {
        if (entry instanceof Entry.MessageEntry messageEntry) {
            Message message = messageEntry.message();
            if (isIn(message.type())
                    || isIn(message.content().summary())
                    || rangeIn(message).isPresent()) {
                return true;
            }
        }
        return entry.findings().stream().anyMatch(finding -> isIn(finding.code()) || isIn(finding.message()));
    }

    /** Returns the first bytes that match, or else those of the first field whose value matches. */
    public Optional<ByteRange> rangeIn(Message message) {
        Bytes frame = message.frame().bytes();
        int start = spelledBytes.isEmpty() ? -1 : frame.indexOf(spelledBytes, 0);
        if (start >= 0) {
            return Optional.of(new ByteRange(start, start + spelledBytes.size()));
        }
        Matcher match = inFrame.matcher(frame.latin1());
        if (match.find()) {
            return Optional.of(new ByteRange(match.start(), match.end()));
        }
        return FieldNode.allOf(message.content().fields())
                .filter(node -> isIn(node.field().value()))
                .map(node -> node.field().range())
                .findFirst();
    }

    /** Raw bytes are left out: a short word or number would be found in the hex of nearly every signature. */
    private boolean isIn(Value value) {
        if (value instanceof Value.Text shown) {
            return isIn(shown.text());
        }
        return !(value instanceof Value.Blob || value instanceof Value.Repeat) && isIn(value.display());
    }

    private boolean isIn(String candidate) {
        return inText.matcher(candidate).find();
    }
}
