package dgmtap.replay.script;

import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.framing.PhasedFraming;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the steps of one TCP connection or UDP flow. */
final class RecordedConnection {

    final Protocol protocol;
    final Connection connection;
    boolean isSelected;
    boolean isPeerLink;

    /** The datagrams that belong to a TCP connection, or to a protocol that does not live on UDP. */
    long sideDatagramCount;

    /** The first place after which the recording does not hold all of its bytes. */
    @Nullable
    Break firstBreak;

    private final List<Step> steps = new ArrayList<>();
    private final boolean answersInOrder;
    private @Nullable Step close;
    private String client;
    private boolean hasSentJunk;

    record Break(Moment moment, String reason) {}

    RecordedConnection(Protocol protocol, Connection connection, boolean answersInOrder) {
        this.answersInOrder = answersInOrder;
        this.protocol = protocol;
        this.connection = connection;
        this.client = connection.initiator().toString();
    }

    boolean isUdp() {
        return connection.number() < 0;
    }

    boolean beganEarlier() {
        return !isUdp() && !connection.openingSeen();
    }

    boolean isEmpty() {
        return steps.isEmpty();
    }

    /** Returns whether the message was kept. */
    boolean add(Message message) {
        FrameEvent frame = message.frame();
        boolean isFromClient = frame.sender() == Side.INITIATOR;
        isPeerLink |= !message.protocol().equals(protocol.names().get(0));
        if (frame.isDatagram() && !(isUdp() && protocol.transports().contains(Transport.UDP))) {
            sideDatagramCount++;
            return false;
        } else if (isPeerLink || (isUdp() && steps.isEmpty() && !isFromClient)) {
            return false;
        }
        client = isFromClient ? message.sender() : message.recipient();
        List<String> brokenRules = message.findings().stream()
                .filter(finding -> finding.severity().isAtLeast(Severity.WARNING))
                .map(Finding::code)
                .toList();
        Step.Kind kind = isFromClient ? Step.Kind.SEND : Step.Kind.REPLY;
        long requestIndex = isFromClient
                ? 0
                : message.insights(Insight.Reply.class).stream()
                        .mapToLong(Insight.Reply::requestIndex)
                        .findFirst()
                        .orElse(0);
        add(new Step(
                kind, compact(frame), message.revision(), client, roleOf(requestIndex), requestIndex, brokenRules));
        if (!isUdp()
                && protocol.framing() instanceof PhasedFraming phased
                && phased.phaseAfter(frame.phase(), frame.sender(), frame.bytes())
                        .equals(PhasedFraming.OPAQUE)) {
            breakAt(frame, "what follows is not decoded, as with TLS");
        }
        return true;
    }

    private void add(Step step) {
        if (step.kind() == Step.Kind.SEND && hasSentJunk) {
            breakAt(step.event(), "a client had sent bytes that start no frame, and not all of those are kept");
        }
        // What a client sent after the server's close was never read.
        if (close == null || close.kind() == Step.Kind.CLOSE) {
            steps.add(step);
        }
    }

    /** Takes an event that is not a frame. */
    void add(FrameEvent event) {
        boolean isFromClient = event.sender() == Side.INITIATOR;
        Step sent = new Step(Step.Kind.SEND, compact(event), "", client, Step.Role.UNPAIRED, 0, List.of());
        switch (event.kind()) {
            case JUNK, UNFINISHED -> {
                if (isFromClient && !isPeerLink) {
                    add(sent);
                    hasSentJunk |= event.kind() == FrameEvent.Kind.JUNK;
                }
            }
            case GAP -> {
                if (!event.isDatagram() || (isUdp() && event.number() > 0)) {
                    breakAt(event, "the recording lacks bytes there");
                }
            }
            case CLOSED, RESET -> {
                if (close == null) {
                    close = sent.as(isFromClient ? Step.Kind.CLOSE : Step.Kind.SERVER_CLOSE);
                }
            }
            default -> {}
        }
    }

    private void breakAt(FrameEvent event, String reason) {
        if (firstBreak == null) {
            firstBreak = new Break(event.moment(), reason);
        }
    }

    /** A slice would keep its whole packet in memory. */
    private static FrameEvent compact(FrameEvent event) {
        return new FrameEvent(
                event.kind(),
                event.connection(),
                event.sender(),
                event.moment(),
                event.bytes().compact(),
                event.number(),
                event.datagram(),
                event.phase());
    }

    private Step.Role roleOf(long requestIndex) {
        if (requestIndex == 0) {
            return Step.Role.UNPAIRED;
        }
        return isUdp() || !answersInOrder ? Step.Role.ANSWER : Step.Role.ORDERED_ANSWER;
    }

    /**
     * Returns the steps from the opening to the close. A client's close is put after its last reply, which a closed
     * socket would not receive. A UDP flow is closed after its last datagram.
     */
    List<Step> steps() {
        List<Step> all = new ArrayList<>(steps);
        all.add(0, steps.get(0).as(Step.Kind.OPEN));
        Step last = steps.get(steps.size() - 1);
        if (close != null) {
            all.add(close.moment().position() < last.moment().position() ? last.as(close.kind()) : close);
        } else if (isUdp()) {
            all.add(last.as(Step.Kind.CLOSE));
        }
        return all;
    }
}
