package dgmtap.net;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.ConnectTimeoutException;
import java.net.ConnectException;
import java.util.Locale;

/** Words a socket's exception for the user. */
public final class SocketErrors {
    /** What {@link #describe} says when nothing listens at an address, whatever the system's language. */
    public static final String REFUSED = "connection refused";

    private SocketErrors() {}

    /** The system's reason in lower case, such as "connection reset", without the address that Netty appends. */
    public static String describe(Throwable cause) {
        if (cause instanceof ConnectException && !(cause instanceof ConnectTimeoutException)) {
            return REFUSED;
        }
        return requireNonNullElse(cause.getMessage(), "the socket failed")
                .replaceFirst("(: |/).*", "")
                .toLowerCase(Locale.ROOT);
    }

    /** One line about an exception on an event loop that is no failure of a socket, and so is a bug. */
    public static String describeBug(Throwable bug) {
        StackTraceElement[] stack = bug.getStackTrace();
        return "internal error, please report it: " + bug + (stack.length > 0 ? " at " + stack[0] : "");
    }
}
