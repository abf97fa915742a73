package dgmtap.dgmt.check.link;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.protocol.FrameEvent;
import dgmtap.text.Words;

/** Explains bytes that make no frame, even under a typical slip in the header. */
final class FramingCheck {
    private static final int SHOWN_BYTES = 12;

    private FramingCheck() {}

    /** Returns the finding for an event of kind JUNK, UNFINISHED or CUT_OFF. */
    static Finding explain(FrameEvent event, Channel channel, String sender) {
        return event.kind() == FrameEvent.Kind.JUNK
                ? junk(event, channel, sender).inSection(sectionOf(channel))
                : incomplete(event, sender);
    }

    /** Returns the section of the specification that gives a channel's header. */
    static String sectionOf(Channel channel) {
        return channel == Channel.PEER ? "4" : "3";
    }

    private static Finding junk(FrameEvent event, Channel expected, String sender) {
        Bytes bytes = event.bytes();
        Channel channel = Channel.of(bytes);
        if (channel != null && bytes.size() >= channel.headerByteCount()) {
            int size = bytes.u16(channel.magic().size());
            String message = "a frame from " + sender + " gives its size as " + size + ", less than its "
                    + channel.headerByteCount() + "-byte header: the size must include the header";
            return Finding.of(CommonRules.MALFORMED, event.place(), sender, message)
                    .about("size")
                    .at(sizeField(channel))
                    .comparing("at least " + channel.headerByteCount(), size);
        }
        Bytes found = bytes.first(SHOWN_BYTES);
        String message = sender + " sent " + found.hex() + (found.size() < bytes.size() ? "…" : "")
                + " where a frame should begin with " + expected.magic().text() + ": " + causeOf(bytes);
        return Finding.of(CommonRules.MALFORMED, event.place(), sender, message)
                .about("magic")
                .at(new ByteRange(0, found.size()))
                .comparing(expected.magic().hex(), found.hex());
    }

    private static String causeOf(Bytes junk) {
        String start = junk.first(SHOWN_BYTES).latin1();
        if (start.equals("\n") || start.equals("\r\n")) {
            return "that is a line ending, as println adds; nothing stands between frames";
        } else if (junk.isAllZero()) {
            return junk.size() == 1
                    ? "that is a NUL, as ends a C string; nothing stands between frames"
                    : "these are zeros, as when a whole buffer is sent; send only as many bytes as the frame has";
        } else if (start.startsWith("\u00ac\u00ed")) {
            return "that is how Java's ObjectOutputStream begins; write to a DataOutputStream";
        } else if (start.startsWith("\u00ef\u00bb\u00bf")) {
            return "that is a byte order mark, as a text writer adds; write bytes to the socket";
        } else if (start.startsWith("HTTP/")) {
            return "that is the answer of a web server; check the address and the port";
        }
        return "check the size of the frame before, if there is one";
    }

    private static Finding incomplete(FrameEvent event, String sender) {
        Bytes bytes = event.bytes();
        boolean closed = event.kind() == FrameEvent.Kind.UNFINISHED;
        Rule rule = closed ? CommonRules.UNFINISHED_FRAME : CommonRules.FRAME_CUT_OFF;
        String start =
                closed ? sender + " closed the connection after " : "the traffic from " + sender + " ends after ";
        int size = DgmtFraming.INSTANCE.frameSize(bytes);
        if (size <= bytes.size()) {
            boolean isInHeader = bytes.size() < Channel.PEER.headerByteCount();
            String message = start + Words.count(bytes.size(), "byte") + " of a frame" + (isInHeader ? " header" : "");
            return Finding.of(rule, event.place(), closed ? sender : null, message);
        }
        Channel channel = requireNonNull(Channel.of(bytes));
        String message = start + bytes.size() + " of a frame's " + size + " bytes";
        return Finding.of(rule, event.place(), closed ? sender : null, message)
                .at(sizeField(channel))
                .comparing(Words.count(size, "byte"), Words.count(bytes.size(), "byte"));
    }

    private static ByteRange sizeField(Channel channel) {
        return new ByteRange(channel.magic().size(), channel.headerByteCount());
    }
}
