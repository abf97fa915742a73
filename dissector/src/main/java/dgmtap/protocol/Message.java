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
        List<Finding> findings,
        List<Insight> insights) {

    public Message withFindings(List<Finding> others) {
        return new Message(
                frame,
                protocol,
                revision,
                type,
                sender,
                recipient,
                content,
                signature,
                hashes,
                List.copyOf(others),
                insights);
    }

    public long index() {
        return frame.number();
    }

    /** It has nothing to say, and nothing is wrong with it. */
    public boolean isIdle() {
        return findings.isEmpty() && content.interest() == Content.Interest.IDLE;
    }

    public <T extends Insight> List<T> insights(Class<T> kind) {
        return insights.isEmpty()
                ? List.of()
                : insights.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** The same message with other bytes, which its protocol reads. */
    public Message withFrame(FrameEvent other, Protocol reader) {
        return new Message(
                other,
                protocol,
                revision,
                type,
                sender,
                recipient,
                reader.describe(protocol, revision, other),
                null,
                HashCounts.NONE,
                List.of(),
                List.of());
    }
}
