package dgmtap.dgmt.slip.header;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Payload;
import dgmtap.dgmt.wire.Revision;
import java.util.Comparator;
import java.util.stream.Stream;

/** How a frame's header was written: its shape, and how its size was worked out. */
public record Header(HeaderLayout layout, SizeForm sizeForm) {
    /** Returns the reading that best explains a whole frame. Any bytes have one, if only that there is no header. */
    public static Header of(Bytes frame, Channel channel) {
        return HeaderLayout.candidates(frame).stream()
                .filter(layout -> layout.channel() == channel)
                .map(layout -> of(frame, layout))
                .max(Comparator.comparingInt(header -> header.evidence(frame)))
                .orElse(new Header(new HeaderLayout(channel, MagicForm.MISSING, Bytes.EMPTY, 0), SizeForm.CORRECT));
    }

    static Header of(Bytes frame, HeaderLayout layout) {
        return new Header(
                layout,
                layout.sizeWidth() == 0
                        ? SizeForm.CORRECT
                        : SizeForm.of(layout.declaredSize(frame), frame.size(), layout));
    }

    /** Returns the channel that a whole frame with a wrong header was meant for. */
    public static Channel channelOf(Bytes frame) {
        int asPeer = of(frame, Channel.PEER).evidence(frame);
        return asPeer > of(frame, Channel.SERVER).evidence(frame) ? Channel.PEER : Channel.SERVER;
    }

    /** Scores this reading. A payload that fits counts most, then a size that is explained, then a known magic. */
    private int evidence(Bytes frame) {
        Bytes bytes = frame.from(layout.byteCount());
        boolean fits = Stream.of(Revision.values())
                .map(revision -> Payload.read(bytes, layout.channel(), revision))
                .anyMatch(payload -> payload != null && payload.size() == bytes.size());
        boolean isExplained = sizeForm != SizeForm.UNEXPLAINED;
        if (!isExplained && !layout.isProper()) {
            return 0;
        }
        boolean hasMagic = layout.magicForm() != MagicForm.MISSPELT && layout.magicForm() != MagicForm.MISSING;
        return 1 + (fits ? 4 : 0) + (isExplained && layout.sizeWidth() > 0 ? 2 : 0) + (hasMagic ? 1 : 0);
    }
}
