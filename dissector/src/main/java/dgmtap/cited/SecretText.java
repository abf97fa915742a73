package dgmtap.cited;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds secrets in text by the words before them, so it also works on a frame that could not be decoded. */
public final class SecretText {
    /** An HTTP header, a key in JSON or in a URL, or PASSWORD in SQL. The secret runs to the end of the line. */
    private static final Pattern LABELLED = Pattern.compile("(?i)(?:cookie|authorization|passw(?:or)?d|passphrase"
            + "|secret|token|api[-_]?key)(?:\\\\?[\"']? {0,4}[:=]| {1,4}e?(?='))([^\r\n]++)");
    /** A command that carries a password, or an error that quotes one. The secret runs to the end of the text. */
    private static final Pattern COMMAND = Pattern.compile("(?is)(?:(?:^|\n|command ['`])(?:auth|hello(?=['`\r]| \\d))"
            + "|\\b(?:requirepass|masterauth|setuser)|\nauth2)['`\r\n \t](.++)");

    private SecretText() {}

    /** Returns the positions of the characters that may belong to a secret. */
    public static BitSet in(String text) {
        BitSet hidden = new BitSet();
        mark(LABELLED.matcher(text), hidden);
        mark(COMMAND.matcher(text), hidden);
        return hidden;
    }

    private static void mark(Matcher matcher, BitSet hidden) {
        while (matcher.find()) {
            hidden.set(matcher.start(1), matcher.end(1));
        }
    }
}
