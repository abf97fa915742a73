package dgmtap.analysis;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Report;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds a note to each message that the proxy altered. */
final class ProxyAlterations {
    /** The alterations whose message has not been reported yet. */
    private final Map<Direction, Alteration> pendingAlterations = new HashMap<>();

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

    /**
     * Takes an {@code ALTERED} event. If it comes with a message, it waits for that. Any other is reported at once.
     */
    void add(FrameEvent event, Report report) {
        Alteration alteration = Alteration.fromComment(event.bytes().text());
        if (alteration != null && !alteration.kind().hasMessage()) {
            String text = "the proxy " + alteration.description();
            report.finding(Finding.of(CommonRules.PROXY_CHANGE, event.place(), null, text)
                    .about(text));
        } else if (alteration != null) {
            pendingAlterations.put(new Direction(event), alteration);
        }
    }

    void forget(Connection ended) {
        for (Side side : Side.values()) {
            pendingAlterations.remove(new Direction(ended.number(), side));
        }
    }

    /** Returns the message with a note about its alteration, if it has one. */
    Message annotate(Message message) {
        Alteration alteration =
                pendingAlterations.isEmpty() ? null : pendingAlterations.remove(new Direction(message.frame()));
        if (alteration == null) {
            return message;
        }
        String text = message.type() + " from " + message.sender() + ": the proxy " + alteration.description();
        List<Finding> findings = new ArrayList<>();
        findings.add(Finding.of(CommonRules.PROXY_CHANGE, message.frame().place(), null, text)
                .about(alteration.description()));
        findings.addAll(message.findings());
        return message.withFindings(findings);
    }
}
