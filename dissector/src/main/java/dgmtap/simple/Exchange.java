package dgmtap.simple;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** One message under examination, and what a {@link Check} has to say about it. */
public final class Exchange {
    final List<Finding> findings = new ArrayList<>(0);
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

    public String type() {
        return reading.type();
    }

    public Reading fields() {
        return reading;
    }

    public Origin origin() {
        return Origin.of(event);
    }

    public Endpoint server() {
        return event.connection().acceptor();
    }

    /** Wireshark's frame number. */
    public long packet() {
        return event.moment().packet();
    }

    /** Whether all earlier messages of the connection were seen and understood. If not, its state proves nothing. */
    public boolean isTracked() {
        return state.isTracked();
    }

    /**
     * Reports that the sender broke a rule.
     *
     * @param field the one at fault, or empty
     * @param problem completes "TYPE from NAME ..."
     */
    public void accuse(Rule rule, String field, String problem) {
        report(suspect(rule, field, problem));
    }

    /** Reports a number that lies outside these bounds, both included. */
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

    /** The same finding, not yet reported, for when only a later message can prove it. */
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

    /** It may be about this message or an earlier one. */
    public void report(Finding finding) {
        (finding.place().equals(event.place()) ? findings : otherFindings).add(finding);
    }

    /** The other side owes an answer within this time, or gets a {@code no-reply}. */
    public void awaitAnswer(Duration timeout) {
        state.addRequest(event, type(), timeout);
    }

    /** Pairs this with the oldest unanswered message of a type, and returns whether there was one. */
    public boolean answers(String requestType) {
        OptionalLong request = state.removeRequest(event.sender().other(), requestType);
        String first = reading.fields().isEmpty() ? "" : reading.fields().get(0).name();
        request.ifPresent(index -> insights.add(new Insight.Reference("request", first, index, first)));
        return request.isPresent();
    }

    /** What the client is called from here on. */
    public void nameClient(String name) {
        state.nameClient(name);
    }

    /** For the screen: what the client is doing now, such as "in room red". */
    public void describeClient(String activity) {
        insights.add(state.profile(activity));
    }

    /** For the screen: something that was said. */
    public void chat(String author, String text) {
        insights.add(new Insight.Chat(new Insight.Room(server().toString(), server().toString()), author, text));
    }

    /** Whether it is a datagram on the port that was expected, but as the other byte order would have that. */
    public boolean hasSwappedPort() {
        return event.isDatagram()
                && state.datagramPort >= 0
                && event.source().port() != state.datagramPort
                && event.destination().port() != state.datagramPort;
    }

    /** UDP between the connection's two hosts, on the port in this field, belongs to it. The proxy relays that too. */
    public void expectDatagrams(String portField) {
        state.datagramPort = (int) reading.number(portField);
        insights.add(new Insight.DatagramPort(portField));
    }
}
