package dgmtap.analysis;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Report;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Marks the messages that the proxy changed, and keeps others from being blamed for what follows. A fault can spread
 * over any connection, so after one only findings that a message proves by itself still have a culprit.
 */
final class Alterations {
    private final Set<String> selfEvidentCodes = new HashSet<>();
    private final Map<Direction, Alteration> awaited = new HashMap<>();
    private @Nullable Moment firstFault;

    private record Direction(long connection, Side sender) implements Comparable<Direction> {
        Direction(FrameEvent event) {
            this(event.connection().number(), event.sender());
        }

        @Override
        public int compareTo(Direction other) {
            return connection != other.connection
                    ? Long.compare(connection, other.connection)
                    : sender.compareTo(other.sender);
        }
    }

    Alterations(List<Protocol> protocols) {
        CommonRules.ALL.forEach(rule -> selfEvidentCodes.add(rule.code()));
        selfEvidentCodes.removeAll(List.of(CommonRules.OUT_OF_STATE.code(), CommonRules.NO_REPLY.code()));
        protocols.forEach(protocol -> protocol.selfEvidentRules().forEach(rule -> selfEvidentCodes.add(rule.code())));
    }

    /** The event is about the next message in its direction or, if it is a sequel, stands by itself. */
    void take(FrameEvent event, Report report) {
        Alteration alteration = Alteration.fromComment(event.bytes().text());
        if (alteration != null && alteration.kind() == Alteration.Kind.SEQUEL) {
            String text = "the proxy " + alteration.description();
            report.finding(Finding.of(CommonRules.PROXY_CHANGE, event.place(), null, text)
                    .about(text));
        } else if (alteration != null) {
            awaited.put(new Direction(event), alteration);
            firstFault = firstFault == null && alteration.kind() == Alteration.Kind.FAULT ? event.moment() : firstFault;
        }
    }

    void forget(Connection ended) {
        for (Side side : Side.values()) {
            awaited.remove(new Direction(ended.number(), side));
        }
    }

    Message review(Message message) {
        Alteration alteration = awaited.isEmpty() ? null : awaited.remove(new Direction(message.frame()));
        if (alteration == null && (firstFault == null || message.findings().isEmpty())) {
            return message;
        }
        List<Finding> findings = new ArrayList<>();
        if (alteration != null) {
            String text = message.type() + " from " + message.sender() + ": the proxy " + alteration.description();
            findings.add(Finding.of(CommonRules.PROXY_CHANGE, message.frame().place(), null, text)
                    .about(alteration.description()));
        }
        message.findings().forEach(finding -> findings.add(review(finding)));
        return message.withFindings(findings);
    }

    Finding review(Finding finding) {
        if (firstFault == null
                || (finding.severity() == Severity.NOTE && finding.culprit() == null)
                || selfEvidentCodes.contains(finding.code())) {
            return finding;
        }
        String text = finding.code() + ", perhaps because of the proxy's faults from packet " + firstFault.packet()
                + " on: " + finding.message();
        return Finding.of(CommonRules.AFTER_FAULT, finding.place(), null, text)
                .about(finding.code())
                .at(finding.range());
    }
}
