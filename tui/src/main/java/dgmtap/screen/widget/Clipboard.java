package dgmtap.screen.widget;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds text that the user has copied, until the display sends it to the terminal's clipboard. */
public final class Clipboard {
    /** Many terminals drop a sequence of more than 100,000 bytes, and base64 adds a third to the text. */
    private static final int MAX_BYTES = 74_000;

    private final Notices notices;
    private @Nullable String pending;

    public Clipboard(Notices notices) {
        this.notices = notices;
    }

    /**
     * Copies text. Control characters are escaped, since a shell that they are pasted into would obey them.
     *
     * @param what names the text for the user, as in "the value of port"
     */
    public void copy(String what, String text) {
        String clean = Sanitiser.clean(text);
        if (clean.getBytes(UTF_8).length > MAX_BYTES) {
            notices.hint("Not copied: " + what + " is longer than " + Words.number(MAX_BYTES)
                    + " bytes. Press e to save it in a trace.");
        } else if (clean.isEmpty()) {
            notices.hint("Not copied: " + what + " is empty.");
        } else {
            pending = clean;
            notices.hint("Sent " + what + " to the terminal's clipboard"
                    + (clean.equals(text) ? "." : ", with control characters escaped."));
        }
    }

    /** Returns the text that was copied since the last call, if any was. */
    public Optional<String> take() {
        Optional<String> text = Optional.ofNullable(pending);
        pending = null;
        return text;
    }
}
