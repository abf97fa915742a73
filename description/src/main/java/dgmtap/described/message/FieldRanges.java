package dgmtap.described.message;

import dgmtap.bytes.ByteRange;
import dgmtap.ksy.parse.Field;

/** Turns the parser's offsets into ranges that lie within a frame. */
final class FieldRanges {
    private FieldRanges() {}

    static ByteRange of(Field field, int frameSize) {
        return within(field.start(), field.end(), frameSize);
    }

    static ByteRange within(long start, long end, int frameSize) {
        int from = (int) Math.max(0, Math.min(start, frameSize));
        return new ByteRange(from, (int) Math.max(from, Math.min(end, frameSize)));
    }
}
