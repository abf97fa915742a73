package dgmtap.protocol;

import java.util.function.Consumer;

/**
 * The checking of one event, which may be deferred.
 *
 * <p>Evidence can reach the capture after the message that needs it, as when a key is announced on one connection just
 * after its first use on another. So a judgement may delay each of its two steps, {@link #start} and {@link #conclude}.
 * After a few seconds of capture time, or at the end of the input, the step runs even if it is not ready. Judgements
 * start in order and conclude in order, on the thread that feeds the analysis.
 */
public interface Judgement {
    /** A judgement that reports nothing. */
    Judgement NOTHING = report -> {};

    /** Returns a judgement whose results are already known. {@code results} reports them when their turn comes. */
    static Judgement settled(Consumer<Report> results) {
        return new Judgement() {
            @Override
            public boolean isSettled() {
                return true;
            }

            @Override
            public void conclude(Report report) {
                results.accept(report);
            }
        };
    }

    /** Whether no later event can change the results, so that it may conclude as soon as all earlier ones have. */
    default boolean isSettled() {
        return false;
    }

    /** Whether the evidence that {@link #start} needs has arrived. It may be called many times. */
    default boolean isReadyToStart() {
        return true;
    }

    /** Starts slow work, usually on other threads. Many judgements may be started before the first one concludes. */
    default void start() {}

    /** Whether the evidence that {@link #conclude} needs has arrived. It must not depend on the timing of threads. */
    default boolean isReadyToConclude() {
        return true;
    }

    /** Reports the results. It is called once, after {@link #start}. */
    void conclude(Report report);
}
