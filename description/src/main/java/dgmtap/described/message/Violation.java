package dgmtap.described.message;

import dgmtap.bytes.ByteRange;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.yaml.Location;
import org.jspecify.annotations.Nullable;

/**
 * Something that is wrong with a frame, before it has a place and a culprit.
 *
 * @param problem completes the sentence "TYPE from NAME ...". For a mistake, it is a whole sentence.
 * @param topic separates different causes within one rule
 */
public record Violation(
        Rule rule,
        String problem,
        String topic,
        @Nullable ByteRange range,
        @Nullable String expected,
        @Nullable String found) {

    /** Returns what a failed parse means. A failure that the bytes do not prove is the description's mistake. */
    public static Violation of(Mismatch mismatch, int frameSize) {
        Attribute attribute = mismatch.attribute();
        if (mismatch.kind() == Mismatch.Kind.UNDEFINED || mismatch.kind() == Mismatch.Kind.LIMIT) {
            return mistake(attribute == null ? null : attribute.yaml().location(), textOf(mismatch));
        }
        boolean compares = mismatch.kind() == Mismatch.Kind.INVALID;
        return new Violation(
                CommonRules.MALFORMED,
                "is malformed: " + textOf(mismatch),
                attribute == null ? "" : attribute.id(),
                FieldRanges.within(mismatch.start(), mismatch.end(), frameSize),
                compares ? mismatch.expected() : null,
                compares ? mismatch.found() : null);
    }

    private static String textOf(Mismatch mismatch) {
        return (mismatch.path().isEmpty() ? "" : "in " + mismatch.path() + ", ") + mismatch.getMessage();
    }

    /** Returns the violation for a description that cannot decode a frame, for which no party is to blame. */
    public static Violation mistake(@Nullable Location location, String problem) {
        String where = location == null ? "" : location.toString();
        return new Violation(
                CommonRules.PLUGIN_FAILED,
                "the description failed" + (where.isEmpty() ? "" : " at " + where) + ": " + problem,
                where,
                null,
                null,
                null);
    }

    /** Whether the fault is the description's. */
    public boolean isMistake() {
        return rule.equals(CommonRules.PLUGIN_FAILED);
    }
}
