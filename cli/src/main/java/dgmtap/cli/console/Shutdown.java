package dgmtap.cli.console;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Lets a command finish its files and its summary on Ctrl-C or SIGTERM. The JVM's exit is delayed until this is closed,
 * for at most 15 seconds.
 */
public final class Shutdown implements AutoCloseable {
    private static final int SECONDS_TO_FINISH = 15;

    private final CompletableFuture<Boolean> requested;
    private final CompletableFuture<Boolean> finished = new CompletableFuture<>();

    public Shutdown(Console console) {
        requested = console.stopRequest();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            requested.complete(true);
            finished.completeOnTimeout(false, SECONDS_TO_FINISH, TimeUnit.SECONDS)
                    .join();
        }));
    }

    public boolean isRequested() {
        return requested.isDone();
    }

    /** Blocks until a stop is requested, or one of the futures completes. */
    public void await(CompletableFuture<?>... others) {
        CompletableFuture.anyOf(
                        Stream.concat(Stream.of(requested), Stream.of(others)).toArray(CompletableFuture<?>[]::new))
                .join();
    }

    @Override
    public void close() {
        finished.complete(true);
    }
}
