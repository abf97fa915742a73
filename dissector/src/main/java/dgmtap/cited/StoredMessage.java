package dgmtap.cited;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import java.util.List;

/**
 * A message without its decoded fields and its verdicts. It shares no buffer with other frames.
 *
 * @param malformations its {@code malformed} findings, which tell that a secret may lie outside its field
 */
record StoredMessage(
        FrameEvent frame,
        String protocol,
        String revision,
        String type,
        String sender,
        String recipient,
        List<Finding> malformations) {
    /** An estimate of the memory that one takes, apart from its frame's bytes. */
    private static final int BOOKKEEPING_BYTES = 200;

    static StoredMessage of(Message message) {
        FrameEvent frame = message.frame();
        return new StoredMessage(
                new FrameEvent(
                        frame.kind(),
                        frame.connection(),
                        frame.sender(),
                        frame.moment(),
                        frame.bytes().compact(),
                        frame.number(),
                        frame.datagram(),
                        frame.phase()),
                message.protocol(),
                message.revision(),
                message.type(),
                message.sender(),
                message.recipient(),
                message.findings().isEmpty()
                        ? List.of()
                        : message.findings().stream()
                                .filter(finding -> finding.code().equals(CommonRules.MALFORMED.code()))
                                .toList());
    }

    /** Estimates the memory that storing this frame takes. */
    static long weightOf(FrameEvent frame) {
        return (long) frame.bytes().size() + BOOKKEEPING_BYTES;
    }

    Message decode(Protocol reader) {
        return new Message(
                frame,
                protocol,
                revision,
                type,
                sender,
                recipient,
                reader.describe(protocol, revision, frame),
                null,
                HashCounts.NONE,
                malformations,
                List.of());
    }
}
