package dgmtap.net;

import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.io.IOException;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/**
 * Keeps Netty's own log, with its stack traces, from the user. An exception that Netty logs on a loop's thread becomes
 * a one-line warning of that loop. All else is dropped.
 */
final class NettyLog extends Handler {
    /** Held in a field, since the log manager forgets the settings of a logger that nobody refers to. */
    private static final Logger NETTY = Logger.getLogger("io.netty");

    private static final ThreadLocal<NetworkWarnings> WARNINGS = new ThreadLocal<>();

    private NettyLog() {}

    /** Must be called before Netty is first used. */
    static synchronized void install() {
        if (NETTY.getUseParentHandlers()) {
            NETTY.setUseParentHandlers(false);
            NETTY.setLevel(Level.WARNING);
            NETTY.addHandler(new NettyLog());
            InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
        }
    }

    static void sendThisThreadsTo(NetworkWarnings warnings) {
        WARNINGS.set(warnings);
    }

    @Override
    public void publish(LogRecord record) {
        NetworkWarnings warnings = WARNINGS.get();
        Throwable cause = record.getThrown();
        if (warnings == null || cause == null) {
            return;
        }
        warnings.warnOnce(
                cause instanceof IOException
                        ? "a socket failed: " + SocketErrors.describe(cause)
                        : SocketErrors.describeBug(cause));
    }

    @Override
    public void flush() {
        // Nothing is buffered.
    }

    @Override
    public void close() {
        // Nothing is open.
    }
}
