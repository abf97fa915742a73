package dgmtap.dgmt.slip.header;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import java.util.ArrayList;
import java.util.List;

/**
 * The shape of a sender's frame headers, right or wrong.
 *
 * @param magic the bytes that stand in place of the channel's magic
 * @param sizeWidth how many bytes the size field has; 0 if there is none
 */
public record HeaderLayout(Channel channel, MagicForm magicForm, Bytes magic, int sizeWidth) {
    private static final List<Integer> SIZE_WIDTHS = List.of(2, 4, 1, 0);

    static HeaderLayout proper(Channel channel) {
        return new HeaderLayout(channel, MagicForm.CORRECT, channel.magic(), 2);
    }

    /** Returns the layouts whose whole header the bytes could begin with, the likeliest first. */
    static List<HeaderLayout> candidates(Bytes bytes) {
        List<HeaderLayout> layouts = new ArrayList<>();
        for (int sizeWidth : SIZE_WIDTHS) {
            for (MagicForm form : MagicForm.values()) {
                for (Channel channel : Channel.values()) {
                    HeaderLayout layout =
                            new HeaderLayout(channel, form, form.write(channel.magic(), bytes), sizeWidth);
                    if (layout.isPossibleFor(bytes)) {
                        layouts.add(layout);
                    }
                }
            }
        }
        return layouts;
    }

    private boolean isPossibleFor(Bytes bytes) {
        Channel framedAs = Channel.of(bytes);
        return bytes.startsWith(magic)
                && bytes.size() >= byteCount()
                && switch (magicForm) {
                    case CORRECT -> channel == framedAs;
                    case MISSPELT ->
                        magic.size() > 1 && sizeWidth == 2 && (framedAs == null || !magic.equals(framedAs.magic()));
                    case MISSING -> framedAs == null && sizeWidth != 1;
                    default -> sizeWidth == 2;
                };
    }

    boolean isProper() {
        return magicForm == MagicForm.CORRECT && sizeWidth == 2;
    }

    public int byteCount() {
        return magic.size() + sizeWidth;
    }

    public ByteRange sizeRange() {
        return new ByteRange(magic.size(), byteCount());
    }

    /** Returns the size field of a frame that has this layout, read as a big-endian number. */
    public long declaredSize(Bytes frame) {
        return frame.slice(sizeRange()).unsigned().longValue();
    }
}
