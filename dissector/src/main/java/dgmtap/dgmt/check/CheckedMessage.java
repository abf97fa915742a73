package dgmtap.dgmt.check;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.event.FieldReference;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.slip.Repair;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.field.Field;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.Content;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.SignatureVerdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A message as checks receive it. It collects their findings and insights, and becomes the reported message. */
public final class CheckedMessage extends ObservedMessage {
    /** The rules by which a reply is judged against its request. */
    private static final Set<String> ABOUT_REPLIES = Set.of(
            DgmtRules.REPLY_MISMATCH.code(),
            DgmtRules.SHOULD_REFUSE.code(),
            DgmtRules.WRONGLY_ADMITTED.code(),
            LobbyRules.WRONGLY_REFUSED.code(),
            LobbyRules.WRONG_LOGIN.code());

    private final List<Finding> findings = new ArrayList<>(0);
    private final List<Insight> insights = new ArrayList<>(0);
    private String revisionLabel;
    private List<Field> revealed = List.of();
    private @Nullable SignatureVerdict signature;
    private HashCounts hashes = HashCounts.NONE;
    private boolean isAuthentic;
    private @Nullable Repair repair;
    private @Nullable Place request;

    private CheckedMessage(DeferredSteps steps, Decoded decoded) {
        super(steps, decoded);
        this.revisionLabel = decoded.revision().toString();
        this.isAuthentic = !isRelayed();
    }

    /** Creates the message of an event, which is reported when the event concludes. */
    public static CheckedMessage of(DeferredSteps steps, Decoded decoded) {
        CheckedMessage checked = new CheckedMessage(steps, decoded);
        steps.setMessage(checked);
        return checked;
    }

    /** Creates the message of a frame that did not decode exactly. Checks see it with its slips corrected. */
    public static CheckedMessage of(DeferredSteps steps, Repair repair) {
        CheckedMessage checked = of(steps, repair.decoded());
        checked.repair = repair;
        return checked;
    }

    /** Returns what was worked out about a frame that did not decode exactly; null if it did. */
    public @Nullable Repair repair() {
        return repair;
    }

    /** Whether a slip was corrected, so that the receiver may have understood something else, or nothing. */
    @Override
    public boolean hasSlip() {
        return repair != null && !repair.slips().isEmpty();
    }

    /** Creates a finding against the author, without adding it. An empty {@code field} means the whole message. */
    public Finding finding(Rule rule, String field, String message) {
        MessageType type = decoded().type();
        Finding finding = Finding.of(rule, place(), author(), message)
                .at(inFrame(field.isEmpty() ? null : decoded().rangeOf(field)))
                .about(decoded().typeName() + " " + field.replaceAll("\\.\\d+", ""));
        return type == null || rule.section().isEmpty()
                ? finding
                : finding.inSection(type.section(decoded().channel()));
    }

    /** Adds a finding against the author, about the field at a path such as {@code moves.0}. */
    public void addFinding(Rule rule, String field, String message) {
        add(finding(rule, field, message));
    }

    public void addFinding(Rule rule, String field, String message, Object expected, Object found) {
        add(finding(rule, field, message).comparing(expected, found));
    }

    public void addFinding(
            Rule rule, String field, String message, Object expected, Object found, @Nullable Evidence evidence) {
        add(finding(rule, field, message).comparing(expected, found).citing(evidence));
    }

    public void add(Finding finding) {
        findings.add(citingRequest(repair == null ? finding : finding.at(repair.onWire(finding.range()))));
    }

    /** Sets the request that this message answers. */
    public void setRequest(Place request) {
        this.request = request;
        addReference("request", "type", new FieldReference(request, "type"));
    }

    /** Links a finding about a wrong answer to the request. The methods that add a finding do this themselves. */
    public Finding citingRequest(Finding finding) {
        return ABOUT_REPLIES.contains(finding.code()) ? finding.citing("the request", request) : finding;
    }

    /** Adds a finding whose range is in the frame as it was sent, rather than in the corrected one. */
    public void addOnWire(Finding finding) {
        findings.add(finding);
    }

    /**
     * Adds a finding that rests on a message missing from a client's server link, once that link is known to have
     * no gap there. If it has one, the finding is dropped.
     */
    public void addUnlessGap(Client client, Finding finding) {
        if (client.unconfirmedFindings().isCompleteAfter(moment())) {
            add(finding);
        } else {
            client.unconfirmedFindings().hold(citingRequest(finding));
        }
    }

    /** Whether an error or a warning has been added so far, or the frame repeats a slip. */
    public boolean hasErrorOrWarning() {
        return hasSlip() || findings.stream().anyMatch(finding -> finding.severity() != Severity.NOTE);
    }

    /** Whether a finding of severity ERROR has been added so far, or the frame repeats a slip. */
    public boolean hasError() {
        return hasSlip() || findings.stream().anyMatch(finding -> finding.severity() == Severity.ERROR);
    }

    /**
     * Whether the author can be blamed for the content; known once the signature has been checked. If a signature
     * fails for no known reason the bytes may have been changed, and whatever else is wrong has the same cause.
     */
    public boolean isAuthentic() {
        return isAuthentic;
    }

    public void setAuthentic(boolean authentic) {
        isAuthentic = authentic;
    }

    /** Sets the revision that is shown for the message, in place of the one that it was decoded under. */
    public void labelRevision(String label) {
        revisionLabel = label;
    }

    /** Shows a field that is not in the frame as such, but was decrypted from it. */
    public void reveal(Field field) {
        revealed = List.of(field);
    }

    public void recordSignature(SignatureVerdict verdict) {
        signature = verdict;
    }

    public void recordHashes(HashCounts counts) {
        hashes = counts;
    }

    public void addInsight(Insight insight) {
        insights.add(insight);
    }

    /** Points from a field of the examined message, inside any relay, to another message. */
    public void addReference(String label, String field, FieldReference target) {
        addInsight(new Insight.Reference(label, reference(field).field(), target.messageIndex(), target.field()));
    }

    @Override
    protected Message toMessage() {
        Content content = new DgmtContent(outer(), revealed);
        return new Message(
                steps().event(),
                outer().channel().protocolName(),
                revisionLabel,
                outer().typeName(),
                sender(),
                recipient(),
                repair == null ? content : repair.show(content),
                signature,
                hashes,
                findings.isEmpty() ? List.of() : List.copyOf(findings),
                insights.isEmpty() ? List.of() : List.copyOf(insights));
    }
}
