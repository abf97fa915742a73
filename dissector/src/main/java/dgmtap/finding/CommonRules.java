package dgmtap.finding;

import java.util.List;

/** The rules that hold whatever the protocol: about framing, and about the capture itself. */
public final class CommonRules {
    public static final Rule MALFORMED = new Rule(
            "malformed",
            Severity.ERROR,
            "3, 4",
            "A frame's bytes fit the layout of its type. The fields read before the fault are kept, and the next frame"
                    + " is decoded as usual.",
            "Compare the bytes (read -V -x) with the layout. Sizes count bytes rather than characters and are"
                    + " big-endian, and a frame's size includes its header.");
    public static final Rule UNKNOWN_TYPE = new Rule(
            "unknown-type",
            Severity.ERROR,
            "3, 4",
            "A frame's type is one that the specification lists.",
            "Check the type number, and that the header before it has the right length.");
    public static final Rule TRAILING_BYTES = new Rule(
            "trailing-bytes",
            Severity.WARNING,
            "3, 4",
            "A frame ends with its last field.",
            "Build each frame in a fresh buffer, and take its size from what was written.");
    public static final Rule UNFINISHED_FRAME = new Rule(
            "unfinished-frame",
            Severity.WARNING,
            "3, 4",
            "A connection does not close in the middle of a frame. The piece is not counted as a message.",
            "Flush before closing, and check that the size field does not promise more bytes than follow.");
    public static final Rule FRAME_CUT_OFF = new Rule(
            "frame-cut-off",
            Severity.NOTE,
            "",
            "The capture ended, or the receiver closed, while a frame was incomplete.",
            "Usually nothing. If the receiver was left waiting, check the frame's size field.");
    public static final Rule CAPTURE_GAP = new Rule(
            "capture-gap",
            Severity.WARNING,
            "",
            "Bytes were sent that the capture does not hold. Decoding resumes at the next frame, and nothing that"
                    + " depends on the missing bytes is held against anyone.",
            "Capture again with whole packets and a larger buffer: tcpdump -s 0 -B 32768.");
    public static final Rule CAPTURE_TRUNCATED = new Rule(
            "capture-truncated",
            Severity.WARNING,
            "",
            "The file is cut short or corrupt. All that comes before that point is analysed.",
            "Stop the capturing program with Ctrl-C before copying its file, and copy it in binary mode.");
    public static final Rule PACKETS_SKIPPED = new Rule(
            "packets-skipped",
            Severity.NOTE,
            "",
            "Packets were counted but not read: their link type or tunnel is not supported, or a header is damaged.",
            "If the game is in them, capture on the interface that carries it as plain IP.");
    public static final Rule TRACE_PARTIAL = new Rule(
            "trace-partial",
            Severity.NOTE,
            "",
            "Messages were filtered out of this trace. The others keep the verdicts that"
                    + " were recorded, and games are not replayed.",
            "To judge the traffic again, open the capture or a trace that was written without a filter.");
    public static final Rule PROXY_CHANGE = new Rule(
            "proxy-change",
            Severity.NOTE,
            "",
            "The proxy acted on this message for --fault or a breakpoint, and it is recorded as it was sent; or"
                    + " the proxy put its own key in it for --reveal.",
            "Nothing: it was asked for.");
    public static final Rule AFTER_FAULT = new Rule(
            "after-fault",
            Severity.NOTE,
            "",
            "This would be a finding, but it came after a fault of the proxy's that"
                    + " may have caused it, so nobody is blamed.",
            "Judge for yourself whether it is the right reaction to the fault, or run again without --fault.");

    public static final List<Rule> ALL = List.of(
            MALFORMED,
            UNKNOWN_TYPE,
            TRAILING_BYTES,
            UNFINISHED_FRAME,
            FRAME_CUT_OFF,
            CAPTURE_GAP,
            CAPTURE_TRUNCATED,
            PACKETS_SKIPPED,
            TRACE_PARTIAL,
            PROXY_CHANGE,
            AFTER_FAULT);

    private CommonRules() {}
}
