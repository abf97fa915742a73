package dgmtap.stream;

import org.jspecify.annotations.Nullable;

/**
 * What dgmtap's proxy did to a message. The message is recorded as its sender sent it.
 *
 * @param description completes "the proxy ..."
 * @param misleads whether its receiver may since have acted on something other than what is recorded
 */
public record Alteration(String description, boolean misleads) {
    private static final String FAULT = "dgmtap fault: the proxy ";
    private static final String NOTE = "dgmtap note: the proxy ";

    /** Null for a comment that someone else wrote. */
    public static @Nullable Alteration fromComment(String comment) {
        if (comment.startsWith(FAULT)) {
            return new Alteration(comment.substring(FAULT.length()), true);
        }
        return comment.startsWith(NOTE) ? new Alteration(comment.substring(NOTE.length()), false) : null;
    }

    /** As it is kept on a packet, where Wireshark shows it too. */
    public String toComment() {
        return (misleads ? FAULT : NOTE) + description;
    }
}
