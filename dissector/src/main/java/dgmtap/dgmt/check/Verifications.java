package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.crypto.VerifyingKey;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Signatures that are being verified on other threads. The thread that waits for one helps with the rest. */
final class Verifications {
    /** Oldest first. Running one that another thread has begun does nothing. */
    private final Deque<FutureTask<Verification>> underWay = new ArrayDeque<>();

    Future<Verification> start(VerifyingKey key, Bytes signed, Bytes signature) {
        FutureTask<Verification> task = new FutureTask<>(() -> key.verify(signed, signature));
        underWay.add(task);
        ForkJoinPool.commonPool().execute(task);
        return task;
    }

    Verification await(Future<Verification> wanted) {
        while (!underWay.isEmpty() && (!wanted.isDone() || underWay.getFirst().isDone())) {
            underWay.removeFirst().run();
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
