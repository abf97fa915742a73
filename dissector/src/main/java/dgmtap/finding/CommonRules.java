package dgmtap.finding;

import java.util.List;

/** The rules that apply to every protocol: framing, message order, and the quality of the capture itself. */
public final class CommonRules {
    /** A frame's bytes do not fit the layout of its type. */
    public static final Rule MALFORMED = new Rule(
            "malformed",
            Severity.ERROR,
            "3, 4",
            "A frame's bytes fit the layout of its type. The fields read before the fault are kept, and the next frame"
                    + " is decoded as usual.",
            "Compare the bytes (read -V -x) with the layout. Sizes count bytes rather than characters and are"
                    + " big-endian, and a frame's size includes its header.");
    /** A frame has a type that the specification does not list. */
    public static final Rule UNKNOWN_TYPE = new Rule(
            "unknown-type",
            Severity.ERROR,
            "3, 4",
            "A frame's type is one that the specification lists.",
            "Check the type number, and that the header before it has the right length.");
    /** A frame has bytes after its last field. */
    public static final Rule TRAILING_BYTES = new Rule(
            "trailing-bytes",
            Severity.WARNING,
            "3, 4",
            "A frame ends with its last field.",
            "Build each frame in a fresh buffer, and take its size from what was written.");
    /** A message comes from the wrong side, or at a time when it is not allowed. */
    public static final Rule OUT_OF_STATE = new Rule(
            "out-of-state",
            Severity.ERROR,
            "2.1",
            "Each message has its sender and its time: the login before the lobby,"
                    + " loading before play, and between peers"
                    + " the handshake first. A reply needs a request. A request that the server refuses is no finding.",
            "Wait for the message that allows this one, and keep the state that the specification lists.");
    /** A request got no reply before its timeout, or before the server closed. */
    public static final Rule NO_REPLY = new Rule(
            "no-reply",
            Severity.WARNING,
            "3",
            "A request gets its answer, and members hear of joins, leaves, kicks and a start, within"
                    + " 10 s and before the server closes. LOADED_GAME and BEGIN_GAME get"
                    + " 60 s, a peer's handshake 15 s, and Dominate's PING 30 s. A DGMT server that"
                    + " is slower is not blamed if the message does come within 60 s.",
            "Answer every request, if only with a refusal. If all connections close at once, the server has crashed.");
    /** A number has a value that the specification does not allow. */
    public static final Rule OUT_OF_RANGE = new Rule(
            "out-of-range",
            Severity.ERROR,
            "",
            "A number has one of the values that the specification allows, as a player ID, a die or a card does.",
            "Check whether the value counts from 0 or from 1, and that the fields are in order.");
    /** A frame does not decode, but its start was guessed, so nobody is blamed. */
    public static final Rule FRAME_GUESSED = new Rule(
            "frame-guessed",
            Severity.NOTE,
            "",
            "In a protocol without a magic number, where frames begin after missing or bad bytes is a guess."
                    + " What then does not decode is held against nobody.",
            "Capture the connection from its start, with whole packets.");
    /** A protocol's own code threw an exception. */
    public static final Rule PLUGIN_FAILED = new Rule(
            "plugin-failed",
            Severity.WARNING,
            "",
            "The code that reads a protocol threw an exception, and that connection is judged no further. Or a"
                    + " description failed on a frame, or reached a limit. Nobody is blamed, and all else goes on.",
            "Mend the plug-in at the line that is named.");
    /** A sender closed the connection in the middle of its own frame. */
    public static final Rule UNFINISHED_FRAME = new Rule(
            "unfinished-frame",
            Severity.WARNING,
            "3, 4",
            "A connection does not close in the middle of a frame. The piece is not counted as a message.",
            "Flush before closing, and check that the size field does not promise more bytes than follow.");
    /** The capture ended, or the receiver closed, in the middle of a frame. */
    public static final Rule FRAME_CUT_OFF = new Rule(
            "frame-cut-off",
            Severity.NOTE,
            "",
            "The capture ended, or the receiver closed, while a frame was incomplete.",
            "Usually nothing. If the receiver was left waiting, check the frame's size field.");
    /** Bytes were sent that the capture does not hold. */
    public static final Rule CAPTURE_GAP = new Rule(
            "capture-gap",
            Severity.WARNING,
            "",
            "Bytes were sent that the capture does not hold. Decoding resumes at the next frame, and nothing that"
                    + " depends on the missing bytes is held against anyone.",
            "Capture again with whole packets and a larger buffer: tcpdump -s 0 -B 32768.");
    /** The input file is cut short or corrupt. */
    public static final Rule CAPTURE_TRUNCATED = new Rule(
            "capture-truncated",
            Severity.WARNING,
            "",
            "The file is cut short or corrupt. All that comes before that point is analysed.",
            "Stop the capturing program with Ctrl-C before copying its file, and copy it in binary mode.");
    /** Packets could not be read, because a header is unsupported or damaged. */
    public static final Rule PACKETS_SKIPPED = new Rule(
            "packets-skipped",
            Severity.NOTE,
            "",
            "Packets were counted but not read: their link type or tunnel is not supported, or a header is damaged.",
            "If the game is in them, capture on the interface that carries it as plain IP.");
    /** The input holds no message of a known protocol. */
    public static final Rule NOTHING_CHECKED = new Rule(
            "nothing-checked",
            Severity.WARNING,
            "",
            "The input holds no message of a known protocol, so the lack of other findings proves nothing.",
            "Capture whole packets on the interface that carries the traffic, from before the programs connect."
                    + " Name the protocol with --decode-as, or add it with --plugin.");
    /** The capture holds the same traffic on both sides of a NAT or a relay. */
    public static final Rule COPIES_FOLDED = new Rule(
            "copies-folded",
            Severity.NOTE,
            "",
            "The capture holds the same traffic twice, with other addresses, from both sides of a NAT or a relay."
                    + " It is checked once.",
            "Nothing. To check one side alone, capture on one interface or one port.");
    /** A relay did not pass on exactly what it received. */
    public static final Rule COPIES_DIFFER = new Rule(
            "copies-differ",
            Severity.NOTE,
            "",
            "A relay did not pass on exactly what it received. A few changed bytes are checked as they were sent."
                    + " After a larger difference, both sides are checked.",
            "If the relay should change nothing, look for the fault there before you believe later findings.");
    /** Traffic was not decoded, and one of the descriptions that come with dgmtap is likely to fit it. */
    public static final Rule PLUGIN_AVAILABLE = new Rule(
            "plugin-available",
            Severity.NOTE,
            "",
            "Some traffic was not decoded. Its port or its first bytes suggest a protocol that dgmtap has a"
                    + " description of, which is off by default.",
            "If that traffic matters, add the options that are named.");
    /** Time stamps were corrected, because two clocks differ or one was set. */
    public static final Rule CLOCK_OFFSET = new Rule(
            "clock-offset",
            Severity.NOTE,
            "",
            "The clocks of two capturing hosts differ, or a clock was set during the capture. The time stamps have"
                    + " been corrected, so times differ from those in the file.",
            "Nothing. Clocks that are kept by NTP need no correction.");
    /** The parts of one file were read in the order of their time stamps. */
    public static final Rule CAPTURE_REORDERED = new Rule(
            "capture-reordered",
            Severity.NOTE,
            "",
            "Parts of a file are out of order, as when captures were appended. They have been read in the order of"
                    + " time, and keep their packet numbers.",
            "Nothing.");
    /** What follows has no connection in common with what came before, and is judged by itself. */
    public static final Rule CAPTURES_UNRELATED = new Rule(
            "captures-unrelated",
            Severity.NOTE,
            "",
            "Captures have no connection in common. Each is judged by itself, with nothing known from the others.",
            "Nothing, unless a file is missing that would join them.");
    /** The time stamps are wrong in a way that could not be corrected. */
    public static final Rule CLOCK_UNTRUSTED = new Rule(
            "clock-untrusted",
            Severity.NOTE,
            "",
            "Time stamps are out of order or from different clocks, and could not be corrected. From there on, only"
                    + " what a message's own bytes prove is held against its sender.",
            "Name the file rather than piping it in, and name each host's capture rather than merging them.");
    /** Replaces a finding that wrong time stamps may have caused. */
    public static final Rule TIME_IN_DOUBT = new Rule(
            "time-in-doubt",
            Severity.NOTE,
            "",
            "This would be a finding, but it rests on times or on an order of packets that cannot be trusted, so"
                    + " nobody is blamed.",
            "See the clock-untrusted note.");
    /** A trace lacks messages, so it is not checked again. */
    public static final Rule TRACE_PARTIAL = new Rule(
            "trace-partial",
            Severity.NOTE,
            "",
            "Messages were filtered out of this trace. The others keep the verdicts that"
                    + " were recorded, and games are not replayed.",
            "To judge the traffic again, open the capture or a trace that was written without a filter.");
    /** The proxy changed, held or dropped a message on purpose. */
    public static final Rule PROXY_CHANGE = new Rule(
            "proxy-change",
            Severity.NOTE,
            "",
            "The proxy acted on this message for --fault or a breakpoint, and it is recorded as it was sent; or"
                    + " the proxy put its own key in it for --reveal.",
            "Nothing: it was asked for.");
    /** Replaces a finding that one of the proxy's injected faults may have caused. */
    public static final Rule AFTER_FAULT = new Rule(
            "after-fault",
            Severity.NOTE,
            "",
            "This would be a finding, but it came after a fault of the proxy's that"
                    + " may have caused it, so nobody is blamed.",
            "Judge for yourself whether it is the right reaction to the fault, or run again without faults or holds.");

    /** All of the rules above. */
    public static final List<Rule> ALL = List.of(
            MALFORMED,
            UNKNOWN_TYPE,
            TRAILING_BYTES,
            OUT_OF_STATE,
            NO_REPLY,
            OUT_OF_RANGE,
            FRAME_GUESSED,
            PLUGIN_FAILED,
            UNFINISHED_FRAME,
            FRAME_CUT_OFF,
            CAPTURE_GAP,
            CAPTURE_TRUNCATED,
            PACKETS_SKIPPED,
            NOTHING_CHECKED,
            COPIES_FOLDED,
            COPIES_DIFFER,
            PLUGIN_AVAILABLE,
            CLOCK_OFFSET,
            CAPTURE_REORDERED,
            CAPTURES_UNRELATED,
            CLOCK_UNTRUSTED,
            TIME_IN_DOUBT,
            TRACE_PARTIAL,
            PROXY_CHANGE,
            AFTER_FAULT);

    private CommonRules() {}
}
