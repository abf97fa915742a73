package dgmtap.analysis;

import dgmtap.bounded.LruMap;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Report;
import dgmtap.status.EventScope;
import dgmtap.stream.Alteration;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns each finding that a fault of the proxy can have caused into an {@code after-fault} note, which blames nobody.
 *
 * <p>{@link FaultReach} says what a fault can have caused. Judgements conclude in the order of their events, so a fault
 * never reaches an earlier message. A finding that a message's own bytes prove always keeps its culprit.
 */
final class FaultExcuses {
    /** The common rules that a party can break because of what it received, or did not receive. */
    private static final List<Rule> DEPENDENT_COMMON_RULES = List.of(CommonRules.OUT_OF_STATE, CommonRules.NO_REPLY);

    private static final int MAX_RELAYED_MESSAGES = 65_536;

    private final Set<String> selfEvidentCodes = new HashSet<>();
    private final FaultReach reach = new FaultReach();
    /** The faults whose message has not been inspected yet, by the number of their connection. */
    private final Map<Long, Moment> announcedFaults = new HashMap<>();
    /** The indexes of the latest relayed messages, since a finding about one may be reported with a later event. */
    private final LruMap<Long, Boolean> relayedMessages = new LruMap<>(LruMap.Order.INSERTION, MAX_RELAYED_MESSAGES);

    private boolean hasSeenFault;

    FaultExcuses(List<Protocol> protocols) {
        CommonRules.ALL.forEach(rule -> selfEvidentCodes.add(rule.code()));
        DEPENDENT_COMMON_RULES.forEach(rule -> selfEvidentCodes.remove(rule.code()));
        protocols.forEach(protocol -> protocol.selfEvidentRules().forEach(rule -> selfEvidentCodes.add(rule.code())));
    }

    /** Takes each event with its judgement, and returns a judgement whose findings are excused where that is due. */
    Judgement review(FrameEvent event, Judgement judgement) {
        if (event.kind() == FrameEvent.Kind.ALTERED) {
            Alteration alteration = Alteration.fromComment(event.bytes().text());
            if (alteration != null && alteration.kind() == Alteration.Kind.FAULT) {
                announcedFaults.put(event.connection().number(), event.moment());
                hasSeenFault = true;
            } else if (alteration != null && alteration.kind() == Alteration.Kind.LOSS) {
                reach.affectConnection(event.connection().number(), EventScope.CLIENT_AND_SERVER, event.moment());
                hasSeenFault = true;
            }
            return judgement;
        }
        return hasSeenFault
                ? new ReviewedJudgement(
                        event,
                        judgement,
                        announcedFaults.remove(event.connection().number()))
                : judgement;
    }

    /** Returns a report that excuses findings which belong to no event, such as those at the end of the run. */
    Report reviewing(Report report) {
        return new ReviewingReport(report);
    }

    /** Whether a finding is held against somebody, and rests on more than the bytes of its own message. */
    boolean canBeExcused(Finding finding) {
        Long index = finding.place().messageIndex();
        boolean isRelayed = index != null && relayedMessages.containsKey(index);
        boolean isAboutNobody = finding.culprit() == null
                && (finding.severity() == Severity.NOTE || selfEvidentCodes.contains(finding.code()));
        // A relay passes on what it received, and that may be what the proxy made of it.
        return !isAboutNobody && (isRelayed || !selfEvidentCodes.contains(finding.code()));
    }

    private static Finding excused(Finding finding, Moment fault) {
        String text = finding.code() + ", perhaps because of the proxy's faults from " + fault.packetName() + " on: "
                + finding.message();
        return Finding.of(CommonRules.AFTER_FAULT, finding.place(), null, text)
                .about(finding.code())
                .at(finding.range())
                .citing(Evidence.ofPacket("the proxy's first fault", fault))
                .citing(finding.evidence());
    }

    /** Passes results on, and excuses each finding whose connection or culprit a fault has reached. */
    private class ReviewingReport implements Report {
        private final Report report;

        ReviewingReport(Report report) {
            this.report = report;
        }

        @Override
        public void message(Message message) {
            report.message(message);
        }

        @Override
        public void finding(Finding finding) {
            Moment fault = canBeExcused(finding) ? causeOf(finding) : null;
            report.finding(fault == null ? finding : excused(finding, fault));
        }

        @Override
        public void game(GameResult game) {
            report.game(game);
        }

        @Override
        public boolean wantsInsights() {
            return report.wantsInsights();
        }

        /** Returns the moment of a fault that can have caused the finding, or null if none can. */
        @Nullable
        Moment causeOf(Finding finding) {
            return reach.faultAffecting(finding);
        }
    }

    /** Reviews the results of one event, and lets faults spread by that event. */
    private final class EventReport extends ReviewingReport {
        private final long connection;
        private final EventScope scope;
        private final @Nullable Moment ownFault;

        EventReport(Report report, long connection, EventScope scope, @Nullable Moment ownFault) {
            super(report);
            this.connection = connection;
            this.scope = scope;
            this.ownFault = ownFault;
        }

        @Override
        public void message(Message message) {
            reach.spreadToPlayers(message, scope);
            if (scope.isRelayed()) {
                relayedMessages.put(message.index(), true);
            }
            // An altered message is recorded as it was sent, so its own fault does not excuse it. A request is the
            // exception: it is no finding if the server refuses it, and the fault may have prevented that.
            if (ownFault != null && FaultReach.isToServer(message, scope)) {
                reach.affectReceiver(message, scope, ownFault);
            }
            Message reviewed = message.findings().isEmpty() ? message : withExcuses(message);
            if (ownFault != null) {
                reach.affectReceiver(message, scope, ownFault);
            }
            super.message(reviewed);
        }

        private Message withExcuses(Message message) {
            List<Finding> findings = new ArrayList<>();
            for (Finding finding : message.findings()) {
                Moment fault = canBeExcused(finding) ? causeOf(finding) : null;
                findings.add(fault == null ? finding : excused(finding, fault));
                if (fault != null && finding.severity() != Severity.NOTE) {
                    reach.affectReceiver(message, scope, fault);
                }
            }
            return message.withFindings(findings);
        }

        @Override
        @Nullable
        Moment causeOf(Finding finding) {
            Moment fault = reach.faultAffecting(connection, scope);
            return fault != null ? fault : super.causeOf(finding);
        }
    }

    /** A judgement that concludes into an {@link EventReport}. */
    private final class ReviewedJudgement implements Judgement {
        private final long connection;
        private final Judgement judgement;
        /** The fault that struck this very event; null if none did. */
        private final @Nullable Moment ownFault;

        ReviewedJudgement(FrameEvent event, Judgement judgement, @Nullable Moment ownFault) {
            this.connection = event.connection().number();
            this.judgement = judgement;
            this.ownFault = ownFault;
        }

        @Override
        public boolean isSettled() {
            return judgement.isSettled();
        }

        @Override
        public boolean isReadyToStart() {
            return judgement.isReadyToStart();
        }

        @Override
        public void start() {
            judgement.start();
        }

        @Override
        public boolean isReadyToConclude() {
            return judgement.isReadyToConclude();
        }

        @Override
        public void conclude(Report report) {
            EventScope scope =
                    judgement instanceof EventScope.Source source ? source.scope() : EventScope.CLIENT_AND_SERVER;
            reach.spreadWithinLobby(connection, scope);
            judgement.conclude(new EventReport(report, connection, scope, ownFault));
            if (ownFault != null) {
                reach.affectConnection(connection, scope, ownFault);
            }
        }
    }
}
