package dgmtap.simple;

import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One message as a {@link Check} sees it, with the methods to report findings about it and to update the state of its
 * connection. Findings and insights take effect only if they are added during {@link Check#take}.
 */
public final class Exchange {
    /** The findings about this message. */
    final List<Finding> findings = new ArrayList<>(0);
    /** The findings about earlier messages, which this message has proved. */
    final List<Finding> otherFindings = new ArrayList<>(0);

    final List<Insight> insights = new ArrayList<>(0);

    private final SimpleConnectionState state;
    private final FrameEvent event;
    private final Reading reading;

    Exchange(SimpleConnectionState state, FrameEvent event, Reading reading) {
        this.state = state;
        this.event = event;
        this.reading = reading;
    }

    /** Returns the message type, as given to {@link dgmtap.field.Cursor#identify}. */
    public String type() {
        return reading.type();
    }

    /** Returns the decoded fields. */
    public Reading fields() {
        return reading;
    }

    /** Returns who sent the message, and over which transport. */
    public Origin origin() {
        return Origin.of(event);
    }

    /** Returns the address and TCP port of the connection's server. */
    public Endpoint server() {
        return event.connection().acceptor();
    }

    /** Returns the number of the packet that completed the message, which Wireshark calls the frame number. */
    public long packet() {
        return event.moment().packet();
    }

    /** Returns where the message lies, which a later finding can give to {@link Finding#citing(String, Place)}. */
    public Place place() {
        return event.place();
    }

    /** Returns a link to a field of this message, for a later finding's {@link Finding#citing(Evidence)}. */
    public Evidence asEvidence(String role, String field) {
        return new Evidence(role, event.place(), reading.field(field).range());
    }

    /** Returns when the message was complete. */
    public Moment moment() {
        return event.moment();
    }

    /**
     * Whether all earlier messages of the connection were captured and decoded. If not, a check must not accuse anyone
     * on the basis of what it has not seen.
     */
    public boolean isTracked() {
        return state.isTracked() && !state.pairs.hasForgotten();
    }

    /** Returns the client's address and port: those of the datagram, if the message came in one. */
    public Endpoint client() {
        return event.sender().pick(event.source(), event.destination());
    }

    /**
     * Reports that the sender broke a rule. A rule of severity {@code NOTE} gets no culprit.
     *
     * @param field the path of the field at fault, or empty for the message as a whole
     * @param problem completes the sentence "TYPE from NAME ..."
     * @throws IllegalArgumentException if the message has no such field
     */
    public void accuse(Rule rule, String field, String problem) {
        report(suspect(rule, field, problem));
    }

    /** Does the same as {@link #accuse(Rule, String, String)}, and links the finding to an earlier message, if any. */
    public void accuse(Rule rule, String field, String problem, @Nullable Evidence evidence) {
        report(suspect(rule, field, problem).citing(evidence));
    }

    /** Reports {@code out-of-range} if a numeric field is less than {@code min} or greater than {@code max}. */
    public void requireRange(String field, long min, long max) {
        long value = reading.number(field);
        if (value < min || value > max) {
            report(suspect(
                            CommonRules.OUT_OF_RANGE,
                            field,
                            "has the " + field + " " + value + ", which must be " + min + " to " + max)
                    .comparing(min + " to " + max, value));
        }
    }

    /**
     * Returns the finding that {@link #accuse} would report, without reporting it. Use it to add details, or to keep
     * the finding until a later message proves it. Then pass it to {@link #report}.
     */
    public Finding suspect(Rule rule, String field, String problem) {
        String sender = state.name(event.sender());
        return Finding.of(
                        rule,
                        event.place(),
                        rule.severity() == Severity.NOTE ? null : sender,
                        type() + " from " + sender + " " + problem)
                .inSection("")
                .about(type() + " " + field)
                .at(field.isEmpty() ? null : reading.field(field).range());
    }

    /** Reports a finding about this message or about an earlier one. */
    public void report(Finding finding) {
        (finding.place().equals(event.place()) ? findings : otherFindings).add(finding);
    }

    /**
     * Marks this message as a request. The other side gets a {@code no-reply} finding unless a message calls
     * {@link #answers} for it within the timeout.
     */
    public void awaitAnswer(Duration timeout) {
        request(null, timeout);
    }

    /**
     * Does the same as {@link #awaitAnswer(Duration)} for a request whose reply repeats a key, and so may come out of
     * order.
     *
     * @param keyField the path of the field that holds the key, such as a transaction's number
     */
    public void awaitAnswer(Duration timeout, String keyField) {
        request(reading.field(keyField).value(), timeout);
    }

    private void request(@Nullable Value key, Duration timeout) {
        state.pairs.request(event, type(), type(), key, timeout);
        if (state.isTracked() && state.pairs.hasForgotten()) {
            state.loseTrack();
        }
    }

    /**
     * Marks this message as the reply to the other side's oldest pending request of a type.
     *
     * @return whether such a request was pending
     */
    public boolean answers(String requestType) {
        String first = reading.fields().isEmpty() ? "" : reading.fields().get(0).name();
        return insights.addAll(state.pairs.reply(event, requestType, null, first));
    }

    /**
     * Marks this message as the reply to the other side's pending request of a type whose key has the same value.
     *
     * @param keyField the path of the field in this message that repeats the key
     * @return whether such a request was pending
     */
    public boolean answers(String requestType, String keyField) {
        return insights.addAll(
                state.pairs.reply(event, requestType, reading.field(keyField).value(), keyField));
    }

    /** Sets the client's name in later messages and findings. An empty name is ignored. */
    public void nameClient(String name) {
        state.nameClient(name);
    }

    /** Tells the screens what the client is doing, such as "in room red". */
    public void describeClient(String activity) {
        insights.add(state.profile(activity));
    }

    /** Tells the screens that the message carries a line of chat. */
    public void chat(String author, String text) {
        insights.add(new Insight.Chat(new Insight.Room(server().toString(), server().toString()), author, text));
    }

    /** Whether this is a datagram that uses the port from {@link #expectDatagrams} with its two bytes swapped. */
    public boolean hasSwappedPort() {
        return event.isDatagram()
                && state.datagramPort >= 0
                && event.source().port() != state.datagramPort
                && event.destination().port() != state.datagramPort;
    }

    /**
     * Announces that UDP between the connection's two hosts, on the port in this field, belongs to the connection. Its
     * frames then come to the same check, and the proxy relays them.
     */
    public void expectDatagrams(String portField) {
        state.datagramPort = (int) reading.number(portField);
        insights.add(new Insight.DatagramPort(portField));
    }
}
