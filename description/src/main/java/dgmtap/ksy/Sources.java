package dgmtap.ksy;

import dgmtap.ksy.yaml.Location;
import org.jspecify.annotations.Nullable;

/**
 * Where the files of a description come from. A file's name is relative to the main file's folder, or starts with a
 * slash if it is in an import folder.
 */
interface Sources {
    /** A file's text, and what error messages call the file. */
    record Source(String label, String text) {}

    /** Returns null if there is no such file. Any other failure is reported at {@code wantedAt}. */
    @Nullable
    Source read(String name, Location wantedAt);
}
