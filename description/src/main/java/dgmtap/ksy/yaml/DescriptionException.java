package dgmtap.ksy.yaml;

import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.Collection;

/** A description is wrong or cannot be read. The message is "file:line: problem; likely fix". */
public final class DescriptionException extends RuntimeException {
    private final transient Location location;

    public DescriptionException(Location location, String problem, String fix) {
        super(Sanitiser.clean(location + ": " + problem + "; " + fix));
        this.location = location;
    }

    public Location location() {
        return location;
    }

    /** Returns the fix for an unknown name: the nearest known one, or else the given advice. */
    public static String suggest(String typed, Collection<String> known, String otherwise) {
        return Words.nearest(typed, known)
                .map(near -> "did you mean " + near + "?")
                .orElse(otherwise);
    }
}
