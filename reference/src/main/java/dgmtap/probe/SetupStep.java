package dgmtap.probe;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a set-up step that several cases share on first use, and caches its result or its exception. */
public final class SetupStep<T> {
    private final Supplier<T> step;
    private volatile @Nullable T result;
    private @Nullable NotPassedException failure;

    public SetupStep(Supplier<T> step) {
        this.step = step;
    }

    /**
     * Returns the step's result, and runs the step first if this is the first call. Call it on the script's thread.
     *
     * @throws NotPassedException if the step threw it, in this call or an earlier one
     */
    public T get() {
        if (result == null && failure == null) {
            try {
                result = step.get();
            } catch (NotPassedException e) {
                failure = e;
            }
        }
        return ifDone().orElseThrow(() -> requireNonNull(failure));
    }

    /** Returns the result if the step has succeeded, without running it. Any thread may call this. */
    public Optional<T> ifDone() {
        return Optional.ofNullable(result);
    }
}
