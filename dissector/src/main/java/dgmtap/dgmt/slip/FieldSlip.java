package dgmtap.dgmt.slip;

import dgmtap.dgmt.slip.EditedFrame.Edit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the table of typical slips.
 *
 * @param explanation the slip and its remedy, where {@code %s} stands for the names of the fields, {@code %m} for
 *     the names of what those sizes measure, and {@code %n} for the other field of an exchange
 * @param appliesTo whether a field can have this slip
 * @param correction undoes the slip in one field; it returns null if the bytes there do not show the slip
 */
record FieldSlip(Kind kind, String explanation, Predicate<Site> appliesTo, Function<Site, @Nullable Edit> correction) {
    /** How much it proves if a frame fits once the slip is corrected. */
    enum Kind {
        /** The slip leaves a pattern that would hardly come about by chance. */
        DISTINCTIVE,
        /** Two fields changed places. That is certain unless the frame also makes sense as it is. */
        EXCHANGE,
        /** Other slips can give the same bytes, so it is named only as a possibility. */
        LIKELY,
        /** The same, and it is named only if no likelier slip fits. */
        UNLIKELY
    }
}
