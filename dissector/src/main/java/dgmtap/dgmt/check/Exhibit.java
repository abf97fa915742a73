package dgmtap.dgmt.check;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Unwrapped;
import dgmtap.field.Field;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One frame under examination, and what checks have found about it. Checks look at the message inside any relay. */
final class Exhibit {
    private final Hearing hearing;
    private final Decoded outer;
    private final Unwrapped unwrapped;
    private final List<Finding> findings = new ArrayList<>(0);
    private final List<Insight> insights = new ArrayList<>(0);
    private String sender = "";
    private String recipient = "";
    private String author = "";
    private String revisionLabel;
    private List<Field> revealed = List.of();
    private @Nullable SignatureVerdict signature;
    private @Nullable Bytes signedDigest;
    private HashCounts hashes = HashCounts.NONE;

    Exhibit(Hearing hearing, Decoded decoded) {
        this.hearing = hearing;
        this.outer = decoded;
        this.unwrapped = Unwrapped.of(decoded);
        this.revisionLabel = decoded.revision().toString();
    }

    Hearing hearing() {
        return hearing;
    }

    Moment moment() {
        return hearing.event().moment();
    }

    Place place() {
        return hearing.event().place();
    }

    Decoded outer() {
        return outer;
    }

    Decoded decoded() {
        return unwrapped.inner();
    }

    @Nullable
    DgmtMessage message() {
        return decoded().message();
    }

    /** Of a signed message. For a ROUND, this is the hash that others give for it. */
    Bytes signedDigest() {
        signedDigest = signedDigest == null ? decoded().signedBytes().sha1() : signedDigest;
        return signedDigest;
    }

    Revision revision() {
        return outer.revision();
    }

    /** The peer ID that a relay gives as the message's source; null if it came directly. */
    @Nullable
    Integer originId() {
        return unwrapped.originId();
    }

    boolean isRelayed() {
        return unwrapped.isRelayed();
    }

    void name(String sender, String recipient) {
        this.sender = sender;
        this.recipient = recipient;
        this.author = sender;
    }

    void nameAuthor(String author) {
        this.author = author;
    }

    String sender() {
        return sender;
    }

    String recipient() {
        return recipient;
    }

    /** Who wrote the message: the sender, unless it is relayed. */
    String author() {
        return author;
    }

    /** How findings begin: {@code ROUND from Bob}. */
    String title() {
        return decoded().typeName() + " from " + author + (isRelayed() ? " (relayed by " + sender + ")" : "");
    }

    /** A finding against the author, pointing at a field. It still has to be added. */
    Finding finding(Rule rule, String field, String message) {
        MessageType type = decoded().type();
        Finding finding = Finding.of(rule, place(), author, message)
                .at(inFrame(field.isEmpty() ? null : decoded().rangeOf(field)))
                .about(decoded().typeName() + " " + field.replaceAll("\\.\\d+", ""));
        return type == null || rule.section().isEmpty()
                ? finding
                : finding.inSection(type.section(decoded().channel()));
    }

    void accuse(Rule rule, String field, String message) {
        add(finding(rule, field, message));
    }

    void accuse(Rule rule, String field, String message, Object expected, Object found) {
        add(finding(rule, field, message).comparing(expected, found));
    }

    void add(Finding finding) {
        findings.add(finding);
    }

    boolean hasError() {
        return findings.stream().anyMatch(finding -> finding.severity() == Severity.ERROR);
    }

    /** Where the examined message starts in the frame on the wire. */
    int offset() {
        return unwrapped.offset();
    }

    /** From the bytes of a relayed frame to those of the frame on the wire. */
    @Nullable
    ByteRange inFrame(@Nullable ByteRange range) {
        return range == null ? null : range.shift(unwrapped.offset());
    }

    void labelRevision(String label) {
        revisionLabel = label;
    }

    void reveal(Field field) {
        revealed = List.of(field);
    }

    void recordSignature(SignatureVerdict verdict) {
        signature = verdict;
    }

    void recordHashes(HashCounts counts) {
        hashes = counts;
    }

    long index() {
        return hearing.event().number();
    }

    void note(Insight insight) {
        insights.add(insight);
    }

    /** Points from a field of the examined message, inside any relay, to another message. */
    void refer(String label, String field, Mention target) {
        note(new Insight.Reference(label, mention(field).field(), target.messageIndex(), target.field()));
    }

    Mention mention(String field) {
        return new Mention(index(), isRelayed() ? "message.".repeat(unwrapped.depth()) + field : field);
    }

    Message toMessage() {
        return new Message(
                hearing.event(),
                outer.channel().protocolName(),
                revisionLabel,
                outer.typeName(),
                sender,
                recipient,
                new DgmtContent(outer, revealed),
                signature,
                hashes,
                findings.isEmpty() ? List.of() : List.copyOf(findings),
                insights.isEmpty() ? List.of() : List.copyOf(insights));
    }
}
