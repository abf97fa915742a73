package dgmtap.described.message;

import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Layout;
import org.jspecify.annotations.Nullable;

/** Questions about a {@link Layout}, whatever its kind. */
public final class Layouts {
    private Layouts() {}

    /** Returns which bytes the value takes, or null if it is a number, a switch, or a structure without a substream. */
    public static @Nullable Extent extentOf(@Nullable Layout layout) {
        if (layout instanceof Layout.Raw raw) {
            return raw.extent();
        } else if (layout instanceof Layout.Text text) {
            return text.extent();
        }
        return layout instanceof Layout.Nested nested ? nested.extent() : null;
    }

    /** Whether the value is read from bytes that {@code process} has changed. */
    static boolean isProcessed(@Nullable Layout layout) {
        Extent extent = extentOf(layout);
        return extent != null && extent.processing() != null;
    }
}
