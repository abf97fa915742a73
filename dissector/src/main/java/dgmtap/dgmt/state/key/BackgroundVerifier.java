package dgmtap.dgmt.state.key;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.crypto.VerifyingKey;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Verifies signatures in the common pool. Only the analysis thread calls it. */
public final class BackgroundVerifier {
    /** Oldest first. Running one that another thread has begun does nothing. */
    private final Deque<FutureTask<Verification>> running = new ArrayDeque<>();

    /** Starts a verification. Pass the result to {@link #await}. */
    public Future<Verification> start(VerifyingKey key, Bytes signed, Bytes signature) {
        FutureTask<Verification> task = new FutureTask<>(() -> key.verify(signed, signature));
        running.add(task);
        ForkJoinPool.commonPool().execute(task);
        return task;
    }

    /** Returns a verification's result. Rather than block, the caller runs verifications that have not begun. */
    public Verification await(Future<Verification> wanted) {
        while (!running.isEmpty() && (!wanted.isDone() || running.getFirst().isDone())) {
            running.removeFirst().run();
        }
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return wanted.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                } catch (ExecutionException e) {
                    throw new IllegalStateException("a signature could not be verified", e);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
