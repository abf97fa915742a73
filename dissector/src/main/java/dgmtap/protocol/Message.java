package dgmtap.protocol;

import dgmtap.finding.Finding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One frame, decoded and judged.
 *
 * @param sender a name where one is known, else an address; it comes from the wire
 * @param signature null if the message is not signed
 */
public record Message(
        FrameEvent frame,
        String protocol,
        String revision,
        String type,
        String sender,
        String recipient,
        Content content,
        @Nullable SignatureVerdict signature,
        HashCounts hashes,
        List<Finding> findings) {

    public Message withFindings(List<Finding> others) {
        return new Message(
                frame, protocol, revision, type, sender, recipient, content, signature, hashes, List.copyOf(others));
    }

    public long index() {
        return frame.number();
    }
}
