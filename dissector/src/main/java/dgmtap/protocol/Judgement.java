package dgmtap.protocol;

import java.util.function.Consumer;

/**
 * The work on one event. Evidence can lag behind the message that needs it, as when a key is announced on one
 * connection just after its first use on another. So a judgement may ask to wait, at two points, for a few seconds of
 * capture time. Judgements start in order and conclude in order, on one thread.
 */
public interface Judgement {
    Judgement NOTHING = report -> {};

    /** One that is made already. */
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

    /** Whether nothing that comes later can change it, so that it waits only for its turn. */
    default boolean isSettled() {
        return false;
    }

    default boolean isReadyToStart() {
        return true;
    }

    /** Hands slow work to other threads. Many judgements are started before the first of them concludes. */
    default void start() {}

    default boolean isReadyToConclude() {
        return true;
    }

    void conclude(Report report);
}
