package dgmtap.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ends a command with exit status 2 and a message that names the cause. */
final class Failure extends RuntimeException {
    private final transient List<String> details;

    Failure(String message, String... details) {
        super(message, null, false, false);
        this.details = List.of(details);
    }

    /** As in "cannot read game.pcap: no such file". */
    static Failure cannot(String verb, Object what, IOException cause) {
        return new Failure("cannot " + verb + " " + what + ": " + reason(cause));
    }

    static long requireRange(String what, long value, long min, long max) {
        if (value < min || value > max) {
            throw new Failure(what + " must be " + (max == Integer.MAX_VALUE ? "at least " + min : min + " to " + max)
                    + ", not " + value);
        }
        return value;
    }

    static String reason(@Nullable IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        } else if (cause instanceof AccessDeniedException) {
            return "permission denied";
        } else if (cause instanceof FileSystemException e && e.getReason() != null) {
            return e.getReason();
        }
        return cause == null ? "unknown cause" : requireNonNullElse(cause.getMessage(), cause.toString());
    }

    List<String> details() {
        return details;
    }
}
