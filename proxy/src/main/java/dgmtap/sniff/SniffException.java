package dgmtap.sniff;

import org.jspecify.annotations.Nullable;

/** An interface cannot be captured from. The message names the cause and the fix. */
public final class SniffException extends Exception {
    SniffException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
