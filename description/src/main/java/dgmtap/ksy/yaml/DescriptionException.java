package dgmtap.ksy.yaml;

import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.Collection;

/** A description is wrong or cannot be read. The message is "file:line: problem; likely fix". */
public final class DescriptionException extends RuntimeException {
    private static final int MAX_TYPED_LENGTH = 100;
    private static final int MAX_PART_LENGTH = 400;

    private final transient Location location;

    public DescriptionException(Location location, String problem, String fix) {
        super(Sanitiser.clean(location + ": " + cut(problem) + "; " + cut(fix)));
        this.location = location;
    }

    private static String cut(String text) {
        return text.length() <= MAX_PART_LENGTH ? text : text.substring(0, MAX_PART_LENGTH) + "...";
    }

    public Location location() {
        return location;
    }

    /** Returns the fix for an unknown name: the nearest known one, or else the given advice. */
    public static String suggest(String typed, Collection<String> known, String otherwise) {
        if (typed.length() > MAX_TYPED_LENGTH) {
            return otherwise;
        }
        return Words.nearest(typed, known)
                .map(near -> "did you mean " + near + "?")
                .orElse(otherwise);
    }
}
