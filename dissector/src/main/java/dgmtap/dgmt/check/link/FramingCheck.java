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

/** Explains bytes that make no frame. The cause is nearly always the size field. */
public final class FramingCheck {
    private static final int SHOWN_BYTES = 12;

    private FramingCheck() {}

    /** Returns the finding for an event of kind JUNK, UNFINISHED or CUT_OFF. */
    public static Finding explain(FrameEvent event, Channel channel, String sender) {
        return event.kind() == FrameEvent.Kind.JUNK ? junk(event, channel, sender) : incomplete(event, sender);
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
                + " where a frame should begin with " + expected.magic().text()
                + (bytes.size() == expected.headerByteCount()
                        ? ": that is one header's length, so the size of the frame before may leave its header out"
                        : ": check the size of the frame before, if there is one");
        return Finding.of(CommonRules.MALFORMED, event.place(), sender, message)
                .about("magic")
                .at(new ByteRange(0, found.size()))
                .comparing(expected.magic().hex(), found.hex());
    }

    private static Finding incomplete(FrameEvent event, String sender) {
        Bytes bytes = event.bytes();
        boolean closed = event.kind() == FrameEvent.Kind.UNFINISHED;
        Rule rule = closed ? CommonRules.UNFINISHED_FRAME : CommonRules.FRAME_CUT_OFF;
        String start =
                closed ? sender + " closed the connection after " : "the traffic from " + sender + " ends after ";
        int size = DgmtFraming.INSTANCE.frameSize(bytes);
        if (size <= 0) {
            String message = start + Words.count(bytes.size(), "byte") + " of a frame header";
            return Finding.of(rule, event.place(), closed ? sender : null, message);
        }
        int swapped = Character.reverseBytes((char) size);
        Channel channel = requireNonNull(Channel.of(bytes));
        if (swapped == bytes.size() || (swapped > 0 && bytes.indexOf(channel.magic(), 1) == swapped)) {
            String message = "a frame of " + swapped + " bytes from " + sender + " gives its size as " + size
                    + ", so its receiver waits for more: the size is little-endian; send it big-endian";
            return Finding.of(closed ? rule : CommonRules.MALFORMED, event.place(), sender, message)
                    .about("size")
                    .at(sizeField(channel))
                    .comparing(swapped, size);
        }
        String message = start + bytes.size() + " of a frame's " + size + " bytes";
        return Finding.of(rule, event.place(), closed ? sender : null, message)
                .at(sizeField(channel))
                .comparing(Words.count(size, "byte"), Words.count(bytes.size(), "byte"));
    }

    private static ByteRange sizeField(Channel channel) {
        return new ByteRange(channel.magic().size(), channel.headerByteCount());
    }
}
