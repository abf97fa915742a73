package dgmtap.dgmt.slip;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.slip.EditedFrame.Edit;
import dgmtap.field.Field;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The longer corrections of {@link FieldSlips}. Each returns null if the bytes do not show its slip. */
final class Corrections {
    /** Four numbers with dots, perhaps with a size before them or a NUL after them. */
    private static final Pattern DOTTED =
            Pattern.compile("(\\x00?[\\x07-\\x0f])?(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})(\\x00?)");

    private static final int MAX_DOTTED_BYTES = 18;

    private Corrections() {}

    /** Returns the bytes at the site as a little-endian number, or -1 if the frame ends before they do. */
    static long littleEndian(Site site, int byteCount) {
        long number = site.number(site.start(), byteCount);
        return number < 0 ? -1 : Long.reverseBytes(number) >>> (64 - 8 * byteCount);
    }

    /** Gives a size to a text that has a terminator instead. */
    static @Nullable Edit terminatedText(Site site) {
        int end = site.frame().indexOf(Bytes.wrap(new byte[1]), site.start());
        return end < 0 ? null : site.writeSized(site.frame().slice(site.start(), end), end + 1);
    }

    /** Turns a count of characters into one of bytes. In Java and .NET, a character beyond U+FFFF counts as two. */
    static @Nullable Edit characterCount(Site site, boolean countsSurrogates) {
        int end = site.end();
        for (long left = site.value(); left > 0; left--) {
            long lead = site.number(end, 1);
            if (lead < 0) {
                return null;
            }
            end += lead < 0xC0 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
            left -= countsSurrogates && lead >= 0xF0 ? 1 : 0;
        }
        return site.write(end - site.end());
    }

    /** Turns UTF-16 with a count of characters into UTF-8. */
    static @Nullable Edit wideText(Site site) {
        long end = site.end() + 2 * site.value();
        if (site.value() <= 0 || end > site.frame().size()) {
            return null;
        }
        Bytes wide = site.frame().slice(site.end(), (int) end);
        Charset charset = TextSlip.utf16Order(wide);
        return charset == null ? null : site.writeSized(Bytes.utf8(new String(wide.toArray(), charset)), (int) end);
    }

    /** Turns a list's size in bytes into its number of elements. */
    static @Nullable Edit elementCount(Site site) {
        List<Field> elements =
                site.next() == null ? List.of() : site.next().value().children();
        for (int i = 0; i < elements.size(); i++) {
            if (elements.get(i).range().end() == site.end() + site.value()) {
                return site.write(i + 1);
            }
        }
        return null;
    }

    /** Turns a version or an address in text into four bytes. Only at the end of a frame is a NUL surely its own. */
    static @Nullable Edit dottedText(Site site, boolean isLastField) {
        Matcher text = DOTTED.matcher(
                site.frame().from(site.start()).first(MAX_DOTTED_BYTES).latin1());
        if (!text.lookingAt()) {
            return null;
        }
        byte[] numbers = new byte[4];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = (byte) Integer.parseInt(text.group(i + 2));
        }
        int end = isLastField || text.group(1) == null ? text.end() : text.start(6);
        return Edit.replace(site.start(), site.start() + end, Bytes.wrap(numbers));
    }

    /**
     * Moves a field, with its bytes if it is a size, in front of the {@code byteCount} bytes that stand in its place.
     */
    static @Nullable Edit exchange(Site site, int byteCount) {
        int middle = site.start() + byteCount;
        long measured = site.isSize() ? site.number(middle, site.width()) : 0;
        return measured < 0
                ? null
                : Edit.exchange(site.frame(), site.start(), middle, middle + site.width() + (int) measured);
    }
}
