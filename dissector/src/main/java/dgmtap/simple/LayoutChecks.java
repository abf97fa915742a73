package dgmtap.simple;

import dgmtap.bytes.ByteRange;
import dgmtap.field.MalformedException;
import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The checks that every {@link SimpleProtocol} gets on the bytes of its frames. Where the start of a frame had to be
 * guessed, the guess may be at fault, so nobody is blamed.
 */
final class LayoutChecks {
    private final SimpleProtocol protocol;
    private final SimpleConnectionState state;

    /** The sides that have sent a whole frame. */
    private final Set<Side> framedSenders = EnumSet.noneOf(Side.class);

    LayoutChecks(SimpleProtocol protocol, SimpleConnectionState state) {
        this.protocol = protocol;
        this.state = state;
    }

    /** Reports a frame that is malformed, has an unknown type, or has bytes after its last field. */
    void checkFrame(Exchange exchange, FrameEvent event) {
        framedSenders.add(event.sender());
        Reading reading = exchange.fields();
        Throwable failure = reading.failure();
        int size = event.bytes().size();
        if (failure != null && !(failure instanceof MalformedException) && !reading.hasSlip()) {
            exchange.report(Finding.ofFailure(state.protocolName(), failure, event.place()));
        } else if (!reading.isExact() && state.hasGuessedBoundaries(event.sender()) && !event.isDatagram()) {
            exchange.accuse(
                    CommonRules.FRAME_GUESSED, "", "does not decode, perhaps because its start was guessed wrongly");
        } else if (failure instanceof MalformedException fault) {
            exchange.report(malformedFinding(exchange, fault));
        } else if (failure instanceof SlipException slip) {
            exchange.report(malformedFinding(exchange, slip.fault()).about(slip.slip()));
        } else if (!reading.isUnderstood()) {
            String header = reading.fields().stream()
                    .filter(field -> field.value() instanceof Value.Numeric)
                    .map(field -> field.name() + " " + field.value().display())
                    .collect(Collectors.joining(", "));
            exchange.report(exchange.suspect(
                            CommonRules.UNKNOWN_TYPE,
                            "",
                            "is of no type that a " + event.sender().pick("client", "server") + " sends: " + header)
                    .at(new ByteRange(0, reading.end())));
        } else if (!reading.isExact()) {
            exchange.accuse(
                    CommonRules.TRAILING_BYTES,
                    "trailing",
                    "has " + Words.count(size - reading.end(), "byte") + " after its last field");
        }
    }

    /** Whether these are the client's first bytes, and the server has spoken. */
    private boolean isAnsweredOpening(FrameEvent event) {
        return event.sender() == Side.INITIATOR && framedSenders.equals(Set.of(Side.ACCEPTOR));
    }

    private static Finding malformedFinding(Exchange exchange, MalformedException fault) {
        return exchange.suspect(CommonRules.MALFORMED, "", "is malformed: " + fault.problem())
                .at(fault.range())
                .comparing(fault.expected(), fault.found());
    }

    /** Returns the finding for a {@code JUNK} event. */
    Finding junkFinding(FrameEvent event) {
        String sender = state.name(event.sender());
        Throwable failure = ((SimpleFraming) protocol.framing()).failure(event.bytes());
        if (failure != null && !(failure instanceof MalformedException)) {
            return Finding.ofFailure(state.protocolName(), failure, event.place());
        }
        String text = sender + " sent " + event.bytes().first(12).hex() + " where a frame should begin";
        Finding finding = state.hasGuessedBoundaries(event.sender())
                ? Finding.of(
                        CommonRules.FRAME_GUESSED, event.place(), null, text + ", if its start was guessed rightly")
                : Finding.of(
                        CommonRules.MALFORMED,
                        event.place(),
                        sender,
                        text + (failure == null ? "" : ": " + failure.getMessage()));
        return finding.inSection("").at(failure instanceof MalformedException fault ? fault.range() : null);
    }

    /**
     * Returns the finding for an {@code UNFINISHED} or {@code CUT_OFF} event. If the connection has closed or the
     * server has answered, and the bytes are a whole message with a wrong size, then nothing more was going to follow.
     */
    Finding unfinishedFinding(FrameEvent event, boolean hasReceiverClosed) {
        Reading reading = protocol.read(event.bytes(), Origin.of(event));
        if (reading.failure() instanceof SlipException slip
                && (event.kind() == FrameEvent.Kind.UNFINISHED || hasReceiverClosed || isAnsweredOpening(event))
                && !state.hasGuessedBoundaries(event.sender())) {
            return malformedFinding(new Exchange(state, event, reading), slip.fault())
                    .about(slip.slip());
        }
        boolean isFault = event.kind() == FrameEvent.Kind.UNFINISHED && !state.hasGuessedBoundaries(event.sender());
        String sender = state.name(event.sender());
        int size = protocol.framing().frameSize(event.bytes());
        String text =
                (isFault ? sender + " closed the connection after " : "the traffic from " + sender + " ends after ")
                        + Words.count(event.bytes().size(), "byte") + " of a frame" + (size > 0 ? " of " + size : "");
        // If even the first frame never ends, nothing that the sender said could be understood.
        Rule fault = framedSenders.contains(event.sender()) ? CommonRules.UNFINISHED_FRAME : CommonRules.MALFORMED;
        return Finding.of(isFault ? fault : CommonRules.FRAME_CUT_OFF, event.place(), isFault ? sender : null, text)
                .inSection("");
    }
}
