package dgmtap.proxy.pipeline;

import java.util.ArrayDeque;
import java.util.Deque;

/** Keeps the work on one direction in order while a frame waits for its rewriter. At other times, work runs at once. */
final class StepQueue {
    private final WriteQueue writeQueue;
    private final Deque<Step> waiting = new ArrayDeque<>(0);
    private boolean isPaused;
    private boolean isResuming;

    private record Step(int byteCount, Runnable action) {}

    /** The bytes of steps that wait count as queued in {@code writeQueue}, which slows their sender. */
    StepQueue(WriteQueue writeQueue) {
        this.writeQueue = writeQueue;
    }

    void add(int byteCount, Runnable action) {
        if (isPaused) {
            waiting.add(new Step(byteCount, action));
            writeQueue.countHeldElsewhere(byteCount);
        } else {
            action.run();
        }
    }

    void pause() {
        isPaused = true;
    }

    /** Runs the steps that wait, until one of them pauses again. */
    void resume() {
        isPaused = false;
        if (isResuming) {
            return;
        }
        isResuming = true;
        while (!isPaused && !waiting.isEmpty()) {
            Step step = waiting.remove();
            writeQueue.uncountHeldElsewhere(step.byteCount);
            step.action.run();
        }
        isResuming = false;
    }

    void discard() {
        waiting.clear();
    }
}
