package dgmtap.stream;

import dgmtap.text.Words;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What dgmtap's proxy did to a message. The message is recorded as its sender sent it.
 *
 * @param description completes "the proxy ..."
 */
public record Alteration(String description, Kind kind) {
    private static final int MAX_COMMENT_CHARACTERS = 1024;

    public enum Kind {
        /** Done to the next message, whose receiver may then act on something other than what is recorded. */
        FAULT,
        /** Done to the next message, and of no consequence. */
        NOTE,
        /** What became of an earlier message, which was held. */
        SEQUEL
    }

    public Alteration(String description, boolean misleads) {
        this(description, misleads ? Kind.FAULT : Kind.NOTE);
    }

    /** Null for a comment that someone else wrote. Only its first 1,024 characters are kept. */
    public static @Nullable Alteration fromComment(String comment) {
        return Stream.of(Kind.values())
                .filter(kind -> comment.startsWith(prefix(kind)))
                .map(kind -> new Alteration(
                        comment.substring(prefix(kind).length(), Math.min(comment.length(), MAX_COMMENT_CHARACTERS)),
                        kind))
                .findFirst()
                .orElse(null);
    }

    /** As it is kept on a packet, where Wireshark shows it too. */
    public String toComment() {
        return prefix(kind) + description;
    }

    private static String prefix(Kind kind) {
        return "dgmtap " + Words.label(kind) + ": the proxy ";
    }
}
