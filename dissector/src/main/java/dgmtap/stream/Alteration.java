package dgmtap.stream;

import dgmtap.text.Words;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What dgmtap's proxy did to a message. A recording holds the message as its sender sent it, together with this.
 *
 * @param description completes the sentence "the proxy ..."
 * @param kind which message it is about, and whether it can mislead the receiver
 */
public record Alteration(String description, Kind kind) {
    private static final int MAX_COMMENT_CHARACTERS = 1024;

    /** Which message an alteration is about, and whether it can mislead the receiver. */
    public enum Kind {
        /** About the next message. Its receiver may get something other than what is recorded. */
        FAULT,
        /** About the next message. The change cannot mislead its receiver. */
        NOTE,
        /** About an earlier message that the proxy held: says what became of it. */
        SEQUEL,
        /** About datagrams of a flow that are missing from here on: the proxy had no room to keep them. */
        LOSS;

        /** Whether it comes with the message that it is about. */
        public boolean hasMessage() {
            return this == FAULT || this == NOTE;
        }
    }

    /** Creates a {@link Kind#FAULT} if {@code misleads} is true, and otherwise a {@link Kind#NOTE}. */
    public Alteration(String description, boolean misleads) {
        this(description, misleads ? Kind.FAULT : Kind.NOTE);
    }

    /** Parses the first 1,024 characters of a packet comment. Returns null unless {@link #toComment} wrote it. */
    public static @Nullable Alteration fromComment(String comment) {
        return Stream.of(Kind.values())
                .filter(kind -> comment.startsWith(prefix(kind)))
                .map(kind -> new Alteration(
                        comment.substring(prefix(kind).length(), Math.min(comment.length(), MAX_COMMENT_CHARACTERS)),
                        kind))
                .findFirst()
                .orElse(null);
    }

    /** Returns the pcapng packet comment that stores this alteration. Wireshark shows it too. */
    public String toComment() {
        return prefix(kind) + description;
    }

    private static String prefix(Kind kind) {
        return "dgmtap " + Words.label(kind) + ": the proxy ";
    }
}
