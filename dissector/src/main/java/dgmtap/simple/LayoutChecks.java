package dgmtap.simple;

import dgmtap.bytes.ByteRange;
import dgmtap.field.MalformedException;
import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.text.Words;
import java.util.stream.Collectors;

/**
 * The checks that every {@link SimpleProtocol} gets on the bytes of its frames. Where the start of a frame had to be
 * guessed, the guess may be at fault, so nobody is blamed.
 */
final class LayoutChecks {
    private final SimpleProtocol protocol;
    private final SimpleConnectionState state;

    LayoutChecks(SimpleProtocol protocol, SimpleConnectionState state) {
        this.protocol = protocol;
        this.state = state;
    }

    /** Reports a frame that is malformed, has an unknown type, or has bytes after its last field. */
    void checkFrame(Exchange exchange, FrameEvent event) {
        Reading reading = exchange.fields();
        Throwable failure = reading.failure();
        int size = event.bytes().size();
        if (failure != null && !(failure instanceof MalformedException)) {
            exchange.report(Finding.ofFailure(state.protocolName(), failure, event.place()));
        } else if (!reading.isExact() && state.hasGuessedBoundaries(event.sender()) && !event.isDatagram()) {
            exchange.accuse(
                    CommonRules.FRAME_GUESSED, "", "does not decode, perhaps because its start was guessed wrongly");
        } else if (failure instanceof MalformedException fault) {
            exchange.report(exchange.suspect(CommonRules.MALFORMED, "", "is malformed: " + fault.problem())
                    .at(fault.range())
                    .comparing(fault.expected(), fault.found()));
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

    /** Returns the finding for an {@code UNFINISHED} or {@code CUT_OFF} event. */
    Finding unfinishedFinding(FrameEvent event) {
        boolean isFault = event.kind() == FrameEvent.Kind.UNFINISHED && !state.hasGuessedBoundaries(event.sender());
        String sender = state.name(event.sender());
        int size = protocol.framing().frameSize(event.bytes());
        String text =
                (isFault ? sender + " closed the connection after " : "the traffic from " + sender + " ends after ")
                        + Words.count(event.bytes().size(), "byte") + " of a frame" + (size > 0 ? " of " + size : "");
        return Finding.of(
                        isFault ? CommonRules.UNFINISHED_FRAME : CommonRules.FRAME_CUT_OFF,
                        event.place(),
                        isFault ? sender : null,
                        text)
                .inSection("");
    }
}
