package dgmtap.dgmt.slip;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.field.FieldWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frame with corrections, which can tell where each of its bytes was on the wire. It is immutable. */
final class EditedFrame {
    private final Bytes bytes;
    private final List<Edit> edits;

    /**
     * One correction: a replacement of some bytes, or an exchange of two neighbouring runs of bytes.
     *
     * @param movedByteCount for an exchange, how many bytes move from the end of the range to its start; otherwise 0
     */
    record Edit(ByteRange range, Bytes replacement, int movedByteCount) {
        static Edit replace(int start, int end, Bytes replacement) {
            return new Edit(new ByteRange(start, end), replacement, 0);
        }

        static Edit delete(int start, int byteCount) {
            return replace(start, start + byteCount, Bytes.EMPTY);
        }

        /** Exchanges the bytes from {@code start} to {@code middle} with those from there to {@code end}. */
        static @Nullable Edit exchange(Bytes frame, int start, int middle, int end) {
            if (start >= middle || middle >= end || end > frame.size()) {
                return null;
            }
            Bytes exchanged = frame.slice(middle, end).concat(frame.slice(start, middle));
            return new Edit(new ByteRange(start, end), exchanged, end - middle);
        }

        /** Returns where the bytes of a range were before this edit. */
        private ByteRange undo(ByteRange after) {
            int start = range.start();
            int end = start + replacement.size();
            int middle = start + movedByteCount;
            if (movedByteCount > 0 && after.start() >= start && after.end() <= middle) {
                return after.shift(end - middle);
            } else if (movedByteCount > 0 && after.start() >= middle && after.end() <= end) {
                return after.shift(-movedByteCount);
            }
            int shift = range.end() - end;
            int first = after.start() >= end ? after.start() + shift : Math.min(after.start(), start);
            int last = after.end() <= start ? after.end() : Math.max(after.end(), end) + shift;
            return new ByteRange(first, Math.max(first, last));
        }
    }

    EditedFrame(Bytes wire) {
        this(wire, List.of());
    }

    private EditedFrame(Bytes bytes, List<Edit> edits) {
        this.bytes = bytes;
        this.edits = edits;
    }

    Bytes bytes() {
        return bytes;
    }

    /** Returns the frame after one more edit. Its size field is left as it is. */
    EditedFrame with(Edit edit) {
        List<Edit> all = new ArrayList<>(edits);
        all.add(edit);
        return new EditedFrame(bytes.replacing(edit.range, edit.replacement), all);
    }

    /** Returns the frame, which must begin with a proper header, with its size field made right. */
    EditedFrame resized() {
        return new EditedFrame(resize(bytes), edits);
    }

    static Bytes resize(Bytes frame) {
        int end = headerByteCount(frame);
        Bytes size = new FieldWriter()
                .u16(Math.min(frame.size(), Channel.MAX_FRAME_BYTES))
                .toBytes();
        return frame.replacing(new ByteRange(end - 2, end), size);
    }

    static int headerByteCount(Bytes frame) {
        return (Channel.of(frame) == Channel.PEER ? Channel.PEER : Channel.SERVER).headerByteCount();
    }

    /** Returns where the bytes of a range were on the wire. The range of inserted bytes is empty. */
    ByteRange onWire(ByteRange range) {
        ByteRange earlier = range;
        for (int i = edits.size() - 1; i >= 0; i--) {
            earlier = edits.get(i).undo(earlier);
        }
        return earlier;
    }
}
