package dgmtap.dgmt.wire;

import java.util.regex.Pattern;

/** Which names, addresses and passwords a server may accept. */
public final class Credentials {
    public static final int MAX_EMAIL_BYTES = 320;

    /** 1.2 gives the class [:alpha:] for a Unicode string, so letters of any script are allowed. */
    private static final Pattern USERNAME = Pattern.compile("\\p{L}[\\p{L}\\p{M}\\p{N}_.-]*");

    private static final Pattern LEGACY_USERNAME = Pattern.compile("[A-Za-z][A-Za-z0-9_.-]*");
    private static final Pattern PASSWORD = Pattern.compile("(?s)(?=.*[\\p{L}\\p{N}])(?=.*[\\p{Punct}\\p{P}]).{6,}");
    private static final Pattern LEGACY_PASSWORD =
            Pattern.compile("(?s)(?=.*\\d)(?=.*[a-z])(?=.*[A-Z])(?=.*[@#$%^&+=]).{6,}");

    /** 1.1 gives 15 as the default size of a username, which a server may take for a limit. */
    private static final int MAX_PLAIN_LENGTH = 15;

    private static final Pattern VISIBLE_ASCII = Pattern.compile("\\p{Graph}*");

    private Credentials() {}

    /** Whether no reading of the specification lets a server call this username invalid. */
    public static boolean isValidUsernameInEveryReading(String username) {
        return username.length() <= MAX_PLAIN_LENGTH
                && LEGACY_USERNAME.matcher(username).matches();
    }

    /** Whether no reading of the specification lets a server call this password invalid. */
    public static boolean isValidPasswordInEveryReading(String password, Revision revision) {
        return VISIBLE_ASCII.matcher(password).matches() && isValidPassword(password, revision);
    }

    public static boolean isValidUsername(String username, Revision revision) {
        return (revision.isLegacy() ? LEGACY_USERNAME : USERNAME)
                .matcher(username)
                .matches();
    }

    public static boolean isValidPassword(String password, Revision revision) {
        return (revision.isLegacy() ? LEGACY_PASSWORD : PASSWORD)
                .matcher(password)
                .matches();
    }

    /** Returns the requirements on a password, in words for a user. */
    public static String passwordRule(Revision revision) {
        return revision.isLegacy()
                ? "six or more characters, with a digit, a small letter, a capital and one of @#$%^&+="
                : "six or more characters, with a letter or digit and a punctuation mark";
    }
}
