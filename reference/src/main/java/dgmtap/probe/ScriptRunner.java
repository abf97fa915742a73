package dgmtap.probe;

import dgmtap.reference.host.Host;
import dgmtap.reference.host.NettyHost;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Lets a script, on its own thread, use a host and wait for what happens there. */
public interface ScriptRunner {
    Host host();

    /** Runs something on the host's thread. */
    <T> T call(Supplier<T> task);

    /** The condition is tried on the host's thread. Returns whether it came to hold in time. */
    boolean await(BooleanSupplier condition, Duration limit);

    default void run(Runnable task) {
        call(() -> {
            task.run();
            return true;
        });
    }

    default void pause(Duration time) {
        await(() -> false, time);
    }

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
            public boolean await(BooleanSupplier condition, Duration limit) {
                long end = System.nanoTime() + limit.toNanos();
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
