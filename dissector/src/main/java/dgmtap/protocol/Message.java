package dgmtap.protocol;

import dgmtap.finding.Finding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One frame, decoded and checked. Names come from the wire, so escape control characters before printing them.
 *
 * @param frame the bytes, and when and where they were seen
 * @param protocol one of its protocol's {@link Protocol#names}
 * @param revision the revision that it was decoded by; empty if the protocol has none
 * @param type the message type, as filters spell it
 * @param sender the sender's name where that is known, otherwise its address
 * @param recipient the same for the receiver
 * @param content the decoded fields
 * @param signature the result of verifying its signature; null if it is not signed
 * @param hashes the results of checking the round hashes that it carries
 * @param findings the findings about this message
 * @param insights further knowledge, for the screens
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

    /** Returns a copy with these findings in place of its own. */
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

    /** Returns its position among all messages of the run, from 1. */
    public long index() {
        return frame.number();
    }

    /** Whether it is {@link Content.Interest#IDLE} and has no findings, so that an overview may hide it. */
    public boolean isIdle() {
        return findings.isEmpty() && content.interest() == Content.Interest.IDLE;
    }

    /** Returns its insights of one kind, in order. */
    public <T extends Insight> List<T> insights(Class<T> kind) {
        return insights.isEmpty()
                ? List.of()
                : insights.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /**
     * Returns a copy with another frame, decoded by {@code reader}. The type and the names are kept. The copy is not
     * checked, so it has no signature result, hash counts, findings or insights.
     */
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
