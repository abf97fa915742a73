package dgmtap.described.framing;

import dgmtap.bytes.Bytes;
import dgmtap.described.message.Violation;
import dgmtap.framing.PhasedFraming;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.tree.Attribute;
import dgmtap.protocol.Framing;
import dgmtap.text.Words;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the end of one frame in one phase. The parser resumes where it ran out of bytes, so each is read once. */
final class FrameSizer implements PhasedFraming.Sizer {
    private final Supplier<Parser> parsers;
    /**
     * The parse so far, while bytes are awaited. Many connections may each have a large one, so the garbage collector
     * may take it. The parse then starts again.
     */
    private @Nullable SoftReference<Parser> waiting;

    private long neededByteCount = 1;
    private @Nullable Violation violation;

    /** The parsers must be for a {@link Skeleton}. */
    FrameSizer(Supplier<Parser> parsers) {
        this.parsers = parsers;
    }

    @Override
    public int frameSize(Bytes pending) {
        if (pending.size() < neededByteCount) {
            return Framing.INCOMPLETE;
        }
        Parser kept = waiting == null ? null : waiting.get();
        Parser parser = kept != null ? kept : parsers.get();
        Mismatch failure = parser.parse(pending, true);
        List<Mismatch> invalid = parser.invalid();
        for (Mismatch mismatch : invalid) {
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
        waiting = kept != null ? waiting : new SoftReference<>(parser);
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
