package dgmtap.dgmt.slip;

import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.Content;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A frame that did not decode as it was sent, and what its sender meant as far as that could be worked out. */
public final class Repair {
    private final EditedFrame frame;
    private final Decoded decoded;
    private final List<Slip> slips;
    private final List<String> possibleCauses;

    Repair(EditedFrame frame, Decoded decoded, List<Slip> slips, List<String> possibleCauses) {
        this.frame = frame;
        this.decoded = decoded;
        this.slips = slips;
        this.possibleCauses = possibleCauses;
    }

    /** Returns the frame with the slips corrected. It may still be malformed. */
    public Decoded decoded() {
        return decoded;
    }

    /** Returns the slips that the bytes bear out. */
    public List<Slip> slips() {
        return slips;
    }

    /** Returns the slips that would each explain what is still wrong, but of which none is certain. */
    public List<String> possibleCauses() {
        return possibleCauses;
    }

    public boolean hasSlipIn(Slip.Part part) {
        return slips.stream().anyMatch(slip -> slip.part() == part);
    }

    /** Converts a range in the corrected frame to a range in the frame on the wire. */
    public @Nullable ByteRange onWire(@Nullable ByteRange range) {
        return range == null ? null : frame.onWire(range);
    }

    /** Returns the content of the corrected frame, with each field pointing at its bytes on the wire. */
    public Content show(Content corrected) {
        return slips.isEmpty() ? corrected : new RepairedContent(this, corrected);
    }

    EditedFrame frame() {
        return frame;
    }

    /** Returns this repair, continued by the correction of one more slip. */
    Repair then(EditedFrame corrected, Decoded reading, Slip slip) {
        return new Repair(
                corrected,
                reading,
                Stream.concat(slips.stream(), Stream.of(slip)).toList(),
                List.of());
    }

    Repair withPossibleCauses(List<String> causes) {
        return new Repair(frame, decoded, slips, causes);
    }

    private record RepairedContent(Repair repair, Content corrected) implements Content, SlipTolerant.FrameContent {
        @Override
        public String type() {
            return corrected.type();
        }

        @Override
        public List<Field> fields() {
            return moved(corrected.fields());
        }

        private List<Field> moved(List<Field> fields) {
            return fields.stream()
                    .map(field -> new Field(field.name(), repair.frame.onWire(field.range()), moved(field.value())))
                    .toList();
        }

        private Value moved(Value value) {
            if (value instanceof Value.Group) {
                return new Value.Group(moved(value.children()));
            }
            return value instanceof Value.Repeat ? new Value.Repeat(moved(value.children())) : value;
        }

        @Override
        public String summary() {
            return corrected.summary();
        }

        @Override
        public Interest interest() {
            return corrected.interest();
        }

        @Override
        public @Nullable ByteRange signedRange() {
            return repair.onWire(corrected.signedRange());
        }

        @Override
        public boolean hasWrongHeader() {
            return repair.hasSlipIn(Slip.Part.HEADER);
        }
    }
}
