package dgmtap.cli.testing;

import java.util.concurrent.CompletableFuture;

/** Runs reference peers in the test's own JVM. */
public final class ReferencePeers {
    public static final int ROUNDS = 8;

    private ReferencePeers() {}

    /** Starts {@code peer} on a thread of its own, for a game of {@link #ROUNDS}. Spaces separate the arguments. */
    public static CompletableFuture<Run> start(String address, String arguments) {
        Object[] args = ("peer --server " + address + " --rounds " + ROUNDS + " " + arguments).split(" ");
        return CompletableFuture.supplyAsync(() -> Run.of(args), task -> new Thread(task).start());
    }
}
