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
 * Adds a note to each message that the proxy altered, and prevents false accusations after an injected fault.
 *
 * <p>The effects of a fault can spread to any connection. So after the first one, a finding keeps its culprit only if
 * the message's own bytes prove it. All others become {@code after-fault} notes.
 */
final class ProxyAlterations {
    private final Set<String> selfEvidentCodes = new HashSet<>();
    /** The alterations whose message has not been reported yet. */
    private final Map<Direction, Alteration> pendingAlterations = new HashMap<>();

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

    ProxyAlterations(List<Protocol> protocols) {
        CommonRules.ALL.forEach(rule -> selfEvidentCodes.add(rule.code()));
        selfEvidentCodes.removeAll(List.of(CommonRules.OUT_OF_STATE.code(), CommonRules.NO_REPLY.code()));
        protocols.forEach(protocol -> protocol.selfEvidentRules().forEach(rule -> selfEvidentCodes.add(rule.code())));
    }

    /**
     * Takes an {@code ALTERED} event. A sequel is reported at once; any other waits for its direction's next message.
     */
    void add(FrameEvent event, Report report) {
        Alteration alteration = Alteration.fromComment(event.bytes().text());
        if (alteration != null && alteration.kind() == Alteration.Kind.SEQUEL) {
            String text = "the proxy " + alteration.description();
            report.finding(Finding.of(CommonRules.PROXY_CHANGE, event.place(), null, text)
                    .about(text));
        } else if (alteration != null) {
            pendingAlterations.put(new Direction(event), alteration);
            firstFault = firstFault == null && alteration.kind() == Alteration.Kind.FAULT ? event.moment() : firstFault;
        }
    }

    void forget(Connection ended) {
        for (Side side : Side.values()) {
            pendingAlterations.remove(new Direction(ended.number(), side));
        }
    }

    /** Returns the message with a note about its alteration, if it has one, and with its findings reviewed. */
    Message review(Message message) {
        Alteration alteration =
                pendingAlterations.isEmpty() ? null : pendingAlterations.remove(new Direction(message.frame()));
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

    /** Returns the finding itself, or an {@code after-fault} note if a fault may have caused it. */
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
