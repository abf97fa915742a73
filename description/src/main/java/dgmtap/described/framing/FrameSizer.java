package dgmtap.described.framing;

import dgmtap.bytes.Bytes;
import dgmtap.described.message.Violation;
import dgmtap.framing.PhasedFraming;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.tree.Attribute;
import dgmtap.protocol.Framing;
import dgmtap.text.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the end of one frame in one phase. The parser resumes where it ran out of bytes, so each is read once. */
final class FrameSizer implements PhasedFraming.Sizer {
    private final Parser parser;
    private long neededByteCount = 1;
    private int checkedCount;
    private @Nullable Violation violation;

    /** The parser must be for a {@link Skeleton}. */
    FrameSizer(Parser parser) {
        this.parser = parser;
    }

    @Override
    public int frameSize(Bytes pending) {
        if (pending.size() < neededByteCount) {
            return Framing.INCOMPLETE;
        }
        Mismatch failure = parser.parse(pending, true);
        for (List<Mismatch> invalid = parser.invalid(); checkedCount < invalid.size(); checkedCount++) {
            Mismatch mismatch = invalid.get(checkedCount);
            Attribute attribute = mismatch.attribute();
            if (attribute == null || !attribute.yaml().has("contents")) {
                // The size depends on this field.
                return corrupt(Violation.of(invalid.get(0), pending.size()));
            }
            violation = Violation.of(invalid.get(0), pending.size());
        }
        if (failure == null) {
            return parser.length() > 0
                    ? parser.length()
                    : corrupt(Violation.mistake(null, "the root type read no bytes"));
        } else if (violation != null) {
            // After a wrong magic number, a size is not worth waiting for.
            return Framing.CORRUPT;
        } else if (failure.kind() != Mismatch.Kind.INCOMPLETE) {
            return corrupt(Violation.of(failure, pending.size()));
        } else if (failure.needed() > PhasedFraming.MAX_FRAME_BYTES) {
            return corrupt(Violation.mistake(
                    null,
                    failure.path() + " would make the frame " + Words.count(failure.needed(), "byte")
                            + " long, and dgmtap's limit is 32 MiB"));
        }
        neededByteCount = failure.needed();
        return Framing.INCOMPLETE;
    }

    private int corrupt(Violation cause) {
        violation = cause;
        return Framing.CORRUPT;
    }

    /** Returns what is wrong with the bytes so far, or null if nothing is. */
    @Nullable
    Violation violation() {
        return violation;
    }
}
