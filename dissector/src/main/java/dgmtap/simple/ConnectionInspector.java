package dgmtap.simple;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Message;
import dgmtap.reply.Pairs;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Inspects one connection of a {@link SimpleProtocol}. For each frame it checks for missing replies, decodes the frame,
 * checks its layout, and runs the protocol's own {@link Check}.
 */
final class ConnectionInspector {
    final SimpleConnectionState state;

    private final SimpleProtocol protocol;
    private final Supplier<Check> checks;
    private final LayoutChecks layoutChecks;
    /** Created for the first message that decodes. */
    private @Nullable Check check;

    private boolean checkHasFailed;
    private boolean isClosed;

    /** When the latest event of the TCP connection was seen. */
    private @Nullable Moment lastSeen;

    ConnectionInspector(SimpleProtocol protocol, Supplier<Check> checks, Pairs pairs, Connection connection) {
        this.protocol = protocol;
        this.checks = checks;
        this.state = new SimpleConnectionState(protocol.names().get(0), connection, pairs, this::leaveCheck);
        this.layoutChecks = new LayoutChecks(protocol, state);
    }

    Judgement inspect(FrameEvent event) {
        List<Finding> otherFindings = new ArrayList<>(state.pairs.observe(event));
        if (!event.isDatagram() && event.kind() != FrameEvent.Kind.ENDED) {
            lastSeen = event.moment();
        }
        switch (event.kind()) {
            case GAP -> state.loseBoundaries(event.sender());
            case JUNK -> {
                otherFindings.add(layoutChecks.junkFinding(event));
                state.loseBoundaries(event.sender());
            }
            case UNFINISHED, CUT_OFF -> {
                otherFindings.add(layoutChecks.unfinishedFinding(event, isClosed));
                state.loseTrack();
            }
            case ENDED -> {
                concludeCheck(otherFindings);
                state.loseTrack();
            }
            case CLOSED, RESET -> {
                concludeCheck(otherFindings);
                isClosed = true;
                leaveCheck();
            }
            case FRAME, ALTERED -> {}
        }
        Message message = event.kind() == FrameEvent.Kind.FRAME ? judge(event, otherFindings) : null;
        return Judgement.settled(report -> {
            if (message != null) {
                report.message(message);
            }
            otherFindings.forEach(report::finding);
        });
    }

    private void concludeCheck(List<Finding> findings) {
        Check concluded = check;
        Moment end = lastSeen;
        if (concluded != null && end != null && !isClosed && state.isTracked()) {
            Throwable bug = PluginGuard.run(() -> concluded.conclude(end, findings::add));
            if (bug != null) {
                findings.add(
                        Finding.ofFailure(state.protocolName(), bug, new Place(end, state.connection.number(), null)));
            }
        }
    }

    private void leaveCheck() {
        if (check != null) {
            PluginGuard.run(check::leave);
        }
    }

    private Message judge(FrameEvent event, List<Finding> otherFindings) {
        Reading reading = protocol.read(event.bytes(), Origin.of(event));
        Exchange exchange = new Exchange(state, event, reading);
        String sender = state.name(event.sender());
        String recipient = state.name(event.sender().other());
        layoutChecks.checkFrame(exchange, event);
        if (!reading.isUnderstood() && !event.isDatagram()) {
            state.loseTrack();
        }
        if ((reading.isUnderstood() || reading.hasSlip())
                && !checkHasFailed
                && !(state.hasGuessedBoundaries(event.sender()) && !reading.isExact())) {
            Throwable bug = PluginGuard.run(() -> {
                check = check == null ? checks.get() : check;
                check.take(exchange);
            });
            if (bug != null) {
                checkHasFailed = true;
                state.loseTrack();
                exchange.report(Finding.ofFailure(state.protocolName(), bug, event.place()));
            }
        }
        if (!exchange.findings.isEmpty() && exchange.findings.get(0).severity() == Severity.ERROR) {
            // The receiver of a faulty message is not obliged to reply.
            state.pairs.excuseAll();
        }
        otherFindings.addAll(exchange.otherFindings);
        Message message = new Message(
                event,
                state.protocolName(),
                "",
                reading.type(),
                sender,
                recipient,
                reading,
                null,
                HashCounts.NONE,
                List.copyOf(exchange.findings),
                List.copyOf(exchange.insights));
        if (event.sender() == Side.ACCEPTOR && !event.isDatagram()) {
            List<Insight.DatagramPort> ports = message.insights(Insight.DatagramPort.class);
            state.datagramPortField = ports.isEmpty() ? null : ports.get(0).field();
        }
        return message;
    }
}
