package dgmtap.text;

import java.util.Locale;

/** Words the difference between two clocks. */
public final class Offsets {
    private Offsets() {}

    /** Returns the size of an offset without its sign, as in {@code 3,600.012 s}. */
    public static String describe(long nanos) {
        return String.format(Locale.ROOT, "%,.3f s", Math.abs(nanos / 1e9));
    }
}
