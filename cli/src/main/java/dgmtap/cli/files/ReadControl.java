package dgmtap.cli.files;

import java.io.InterruptedIOException;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;

/** What the streams of one input share with their command: the request to stop, and the action while a pipe is idle. */
final class ReadControl {
    static final String INTERRUPTED = "reading was interrupted";

    private final Future<?> stopRequest;
    private volatile LongConsumer idleAction = nanos -> {};
    private volatile boolean isCancelled;
    private volatile boolean hasStopped;

    ReadControl(Future<?> stopRequest) {
        this.stopRequest = stopRequest;
    }

    void cancel() {
        isCancelled = true;
    }

    void requireNotStopped() throws InterruptedIOException {
        if (stopRequest.isDone() || isCancelled) {
            hasStopped = true;
            throw new InterruptedIOException(INTERRUPTED);
        }
    }

    /** Whether a stream has stopped on request, before its end. */
    boolean hasStopped() {
        return hasStopped;
    }

    /** Sets what is run on the reading thread while a pipe is idle. It is given the nanoseconds of further waiting. */
    void whenIdle(LongConsumer action) {
        idleAction = action;
    }

    void waited(long nanos) {
        idleAction.accept(nanos);
    }
}
