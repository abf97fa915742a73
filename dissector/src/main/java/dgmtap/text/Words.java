package dgmtap.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Wording that many messages share: numbers, plurals, the names of constants, and spelling suggestions. */
public final class Words {
    private Words() {}

    /** Formats a number as {@code 1,620}, whatever the locale. */
    public static String number(long count) {
        return count > -1000 && count < 1000 ? Long.toString(count) : String.format(Locale.ROOT, "%,d", count);
    }

    /** Formats a count with a noun whose plural adds an s: {@code 1 byte}, {@code 2 bytes}. */
    public static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** The name of a constant as users type it: {@code BAD_SIGNATURE} is {@code bad-signature}. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the known name with the least edit distance, or empty if none is close enough to suggest. */
    public static Optional<String> nearest(String typed, Collection<String> known) {
        return known.stream()
                .sorted()
                .min(Comparator.comparingInt(name -> distance(typed, name)))
                .filter(name -> distance(typed, name) <= Math.max(2, typed.length() / 2));
    }

    /** Returns the edit distance, ignoring case. A prefix of three or more characters counts as at most one edit. */
    private static int distance(String typed, String name) {
        String a = typed.toLowerCase(Locale.ROOT);
        String b = name.toLowerCase(Locale.ROOT);
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int k = 1; k <= b.length(); k++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(k - 1) ? 0 : 1);
                diagonal = row[k];
                row[k] = Math.min(replaced, Math.min(row[k], row[k - 1]) + 1);
            }
        }
        return a.length() >= 3 && b.startsWith(a) ? Math.min(1, row[b.length()]) : row[b.length()];
    }
}
