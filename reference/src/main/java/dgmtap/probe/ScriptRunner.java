package dgmtap.probe;

import dgmtap.reference.host.Host;
import dgmtap.reference.host.NettyHost;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Lets a script use a {@link Host} in a blocking style. A script runs on its own thread, while a host may be used only
 * on the host's thread, so the script hands tasks over and waits for conditions. Call the methods on the script's
 * thread.
 */
public interface ScriptRunner {
    /** Returns the host, which may be used only inside a task or a condition. */
    Host host();

    /** Runs a task on the host's thread, waits for it, and returns its result or throws its exception. */
    <T> T call(Supplier<T> task);

    /**
     * Waits until the condition, which is tested on the host's thread, holds. Returns false if the timeout came first.
     */
    boolean await(BooleanSupplier condition, Duration timeout);

    /** Runs a task on the host's thread, and waits for it. */
    default void run(Runnable task) {
        call(() -> {
            task.run();
            return true;
        });
    }

    /** Waits for this long by the host's clock, while the host keeps sending and receiving. */
    default void pause(Duration time) {
        await(() -> false, time);
    }

    /** Returns a runner for real sockets and real time. It tests a condition every 2 ms. */
    static ScriptRunner on(NettyHost host) {
        return new ScriptRunner() {
            @Override
            public Host host() {
                return host;
            }

            @Override
            public <T> T call(Supplier<T> task) {
                try {
                    return host.call(task::get);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }

            @Override
            public boolean await(BooleanSupplier condition, Duration timeout) {
                long end = System.nanoTime() + timeout.toNanos();
                while (!call(condition::getAsBoolean)) {
                    if (System.nanoTime() - end >= 0) {
                        return false;
                    }
                    LockSupport.parkNanos(Duration.ofMillis(2).toNanos());
                }
                return true;
            }
        };
    }
}
