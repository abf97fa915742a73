package dgmtap.dgmt.event;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Unwrapped;
import dgmtap.finding.Evidence;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A decoded frame, with when it was seen and who sent it. Trackers get this view, which cannot take findings.
 * If the frame is a relay, most methods describe the message inside it.
 */
public abstract class ObservedMessage {
    /** How far the timestamps of two connections can be out of step in a capture. */
    public static final Duration MAX_CAPTURE_SKEW = Duration.ofSeconds(3);

    private final DeferredSteps steps;
    private final Decoded outer;
    private final Unwrapped unwrapped;
    private String sender = "";
    private String recipient = "";
    private String author = "";
    private @Nullable Bytes signedDigest;

    protected ObservedMessage(DeferredSteps steps, Decoded decoded) {
        this.steps = steps;
        this.outer = decoded;
        this.unwrapped = Unwrapped.of(decoded);
    }

    public DeferredSteps steps() {
        return steps;
    }

    public Moment moment() {
        return steps.event().moment();
    }

    public Place place() {
        return steps.event().place();
    }

    /** Returns the frame as it was on the wire, with any relay wrappers. */
    public Decoded outer() {
        return outer;
    }

    /** Returns the frame inside any relay wrappers. */
    public Decoded decoded() {
        return unwrapped.inner();
    }

    /** Returns the message inside any relay, or null if it does not decode. */
    public @Nullable DgmtMessage message() {
        return decoded().message();
    }

    /** Returns the SHA-1 of the signed bytes. For a ROUND, this is the hash that other peers give for it. */
    public Bytes signedDigest() {
        signedDigest = signedDigest == null ? decoded().signedBytes().sha1() : signedDigest;
        return signedDigest;
    }

    public Revision revision() {
        return outer.revision();
    }

    /** The peer ID that a relay gives as the message's source; null if it came directly. */
    public @Nullable Integer originId() {
        return unwrapped.originId();
    }

    public boolean isRelayed() {
        return unwrapped.isRelayed();
    }

    /** Sets the names of the sender and the recipient. The sender is also taken to be the author. */
    public void name(String sender, String recipient) {
        this.sender = sender;
        this.recipient = recipient;
        this.author = sender;
    }

    /** Sets the name of the author of a relayed message. */
    public void nameAuthor(String author) {
        this.author = author;
    }

    public String sender() {
        return sender;
    }

    public String recipient() {
        return recipient;
    }

    /** Who wrote the message: the sender, unless it is relayed. */
    public String author() {
        return author;
    }

    /** Returns the words with which findings name the message, such as {@code ROUND from Bob}. */
    public String title() {
        return decoded().typeName() + " from " + author + (isRelayed() ? " (relayed by " + sender + ")" : "");
    }

    /** Where the examined message starts in the frame on the wire. */
    public int offset() {
        return unwrapped.offset();
    }

    /** Converts a range in the relayed frame to a range in the frame on the wire. */
    public @Nullable ByteRange inFrame(@Nullable ByteRange range) {
        return range == null ? null : range.shift(unwrapped.offset());
    }

    /** Returns the number of the message's event, by which other messages refer to it. */
    public long index() {
        return steps.event().number();
    }

    /** Returns a reference to a field of this message, inside any relay. */
    public FieldReference reference(String field) {
        return new FieldReference(place(), isRelayed() ? "message.".repeat(unwrapped.depth()) + field : field);
    }

    /** Returns a link to a field of this message. It decodes the field tree, so do not call it for every round. */
    public Evidence asEvidence(String role, String field) {
        return new Evidence(role, place(), hasSlip() ? null : inFrame(decoded().rangeOf(field)));
    }

    /** Whether a slip was corrected, so that the decoded bytes are not those on the wire. */
    public abstract boolean hasSlip();

    /** Builds the message that is reported once all steps have run. */
    protected abstract Message toMessage();
}
