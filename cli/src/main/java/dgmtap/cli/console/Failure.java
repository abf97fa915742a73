package dgmtap.cli.console;

import dgmtap.files.FileErrors;
import java.io.IOException;
import java.util.List;

/** Ends a command with exit status 2 and a message that names the cause. */
public final class Failure extends RuntimeException {
    private final transient List<String> details;

    public Failure(String message, String... details) {
        super(message, null, false, false);
        this.details = List.of(details);
    }

    /** Returns a failure with a message such as "cannot read game.pcap: no such file". */
    public static Failure cannot(String verb, Object what, IOException cause) {
        return new Failure("cannot " + verb + " " + what + ": " + FileErrors.reason(cause));
    }

    /**
     * Returns the value if it is from {@code min} to {@code max}, and else throws a failure that names {@code what}.
     */
    public static long requireRange(String what, long value, long min, long max) {
        if (value < min || value > max) {
            throw new Failure(what + " must be " + (max == Integer.MAX_VALUE ? "at least " + min : min + " to " + max)
                    + ", not " + value);
        }
        return value;
    }

    /** Returns the lines that are printed below the message. */
    public List<String> details() {
        return details;
    }
}
