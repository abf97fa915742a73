package dgmtap.cli.console;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Lets a command that runs until it is told to stop finish in good order on Ctrl-C or SIGTERM. */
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

    /** Waits for a signal, or for one of these. */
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
