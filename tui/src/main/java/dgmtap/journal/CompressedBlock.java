package dgmtap.journal;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Severity;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Consecutive entries in compressed form. It is immutable. A message is stored as its frame and the results of its
 * checks, and its fields are decoded again when it is read. Of its insights, only references and replies are stored.
 */
final class CompressedBlock {
    private static final int TABLE_ENTRY_BYTES = 32;
    private static final int CONTENT_BYTES = 500;

    private final Map<String, Protocol> protocols;
    private final byte[] deflated;
    private final List<Object> table;
    private long contentByteCount;

    private enum Kind {
        MESSAGE,
        FINDING,
        EVENT
    }

    /** Compresses the entries. {@code protocols} maps every name of each protocol to that protocol. */
    CompressedBlock(List<Entry> entries, Map<String, Protocol> protocols) {
        this.protocols = protocols;
        BlockWriter out = new BlockWriter();
        out.list(entries, entry -> write(out, entry));
        this.deflated = out.deflated();
        this.table = out.table();
    }

    /** Estimates the memory that this block keeps. */
    long byteCount() {
        return deflated.length + (long) table.size() * TABLE_ENTRY_BYTES + contentByteCount;
    }

    List<Entry> entries() {
        BlockReader in = new BlockReader(deflated, table);
        return in.list(() -> switch (in.shared(Kind.class)) {
            case MESSAGE -> new Entry.MessageEntry(readMessage(in));
            case FINDING -> new Entry.FindingEntry(readFinding(in).on(in.optional(Connection.class)));
            case EVENT -> new Entry.EventEntry(in.name(), readEvent(in), in.shared(Boolean.class));
        });
    }

    private void write(BlockWriter out, Entry entry) {
        if (entry instanceof Entry.MessageEntry messageEntry) {
            write(out.shared(Kind.MESSAGE), messageEntry.message());
        } else if (entry instanceof Entry.FindingEntry findingEntry) {
            write(out.shared(Kind.FINDING), findingEntry.finding());
            out.shared(findingEntry.finding().connection());
        } else if (entry instanceof Entry.EventEntry eventEntry) {
            write(out.shared(Kind.EVENT).shared(eventEntry.protocol()), eventEntry.event());
            out.shared(eventEntry.closesConnection());
        }
    }

    private void write(BlockWriter out, Message message) {
        write(out, message.frame());
        out.shared(message.protocol()).shared(message.revision()).shared(message.type());
        out.shared(message.sender()).shared(message.recipient());
        // Content that cannot be decoded again from the frame alone, such as a decrypted password, is stored whole.
        boolean isReproducible =
                message.content().equals(describe(message.protocol(), message.revision(), message.frame()));
        contentByteCount +=
                isReproducible ? 0 : CONTENT_BYTES + message.frame().bytes().size();
        out.shared(isReproducible ? null : message.content());
        out.shared(message.signature()).shared(message.hashes());
        out.list(message.findings(), finding -> write(out, finding));
        out.list(
                message.insights(Insight.Reference.class),
                reference -> out.shared(reference.label())
                        .text(reference.field())
                        .number(reference.messageIndex())
                        .text(reference.targetField()));
        out.list(message.insights(Insight.Reply.class), reply -> {
            out.number(reply.requestIndex());
            write(out, reply.request());
            out.number(reply.time().toNanos());
        });
    }

    private Message readMessage(BlockReader in) {
        FrameEvent frame = readEvent(in);
        String protocol = in.name();
        String revision = in.name();
        return new Message(
                frame,
                protocol,
                revision,
                in.name(),
                in.name(),
                in.name(),
                Objects.requireNonNullElseGet(in.optional(Content.class), () -> describe(protocol, revision, frame)),
                in.optional(SignatureVerdict.class),
                in.shared(HashCounts.class),
                in.list(() -> readFinding(in)),
                readInsights(in));
    }

    private static List<Insight> readInsights(BlockReader in) {
        List<Insight> references = in.list(() -> new Insight.Reference(in.name(), text(in), in.number(), text(in)));
        List<Insight> replies =
                in.list(() -> new Insight.Reply(in.number(), readMoment(in), Duration.ofNanos(in.number())));
        return replies.isEmpty()
                ? references
                : Stream.concat(references.stream(), replies.stream()).toList();
    }

    private Content describe(String protocol, String revision, FrameEvent frame) {
        return requireNonNull(protocols.get(protocol)).describe(protocol, revision, frame);
    }

    private static void write(BlockWriter out, FrameEvent event) {
        out.shared(event.kind()).shared(event.connection()).shared(event.sender());
        write(out, event.moment());
        out.bytes(event.bytes()).number(event.number()).shared(event.datagram()).shared(event.phase());
    }

    private static FrameEvent readEvent(BlockReader in) {
        return new FrameEvent(
                in.shared(FrameEvent.Kind.class),
                in.shared(Connection.class),
                in.shared(Side.class),
                readMoment(in),
                in.bytes(),
                in.number(),
                in.optional(Route.class),
                in.name());
    }

    private static void write(BlockWriter out, Moment moment) {
        out.number(moment.nanos()).number(moment.packet()).shared(moment.file());
        out.number(moment.position() - moment.packet());
    }

    private static Moment readMoment(BlockReader in) {
        long nanos = in.number();
        long packet = in.number();
        return new Moment(nanos, packet, in.optional(String.class), packet + in.number());
    }

    private static void write(BlockWriter out, Finding finding) {
        out.shared(finding.code()).shared(finding.severity());
        write(out, finding.place());
        out.text(finding.culprit()).text(finding.message()).text(finding.topic());
        out.shared(finding.section()).shared(finding.range());
        out.text(finding.expected()).text(finding.found());
        out.list(finding.evidence(), link -> write(out.text(link.role()).shared(link.range()), link.place()));
    }

    private static Evidence readEvidence(BlockReader in) {
        String role = text(in);
        ByteRange range = in.optional(ByteRange.class);
        return new Evidence(role, readPlace(in), range);
    }

    private static void write(BlockWriter out, Place place) {
        write(out, place.moment());
        out.optional(place.connection()).optional(place.messageIndex());
    }

    private static Place readPlace(BlockReader in) {
        return new Place(readMoment(in), in.optional(), in.optional());
    }

    private static Finding readFinding(BlockReader in) {
        return new Finding(
                in.name(),
                in.shared(Severity.class),
                readPlace(in),
                in.optionalText(),
                text(in),
                text(in),
                in.name(),
                in.optional(ByteRange.class),
                in.optionalText(),
                in.optionalText(),
                in.list(() -> readEvidence(in)),
                null);
    }

    private static String text(BlockReader in) {
        return requireNonNull(in.optionalText());
    }
}
