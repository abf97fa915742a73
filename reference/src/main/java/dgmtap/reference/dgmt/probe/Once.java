package dgmtap.reference.dgmt.probe;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A stage that is reached once. If that fails, it fails alike for everyone who asks. */
final class Once<T> {
    private final Supplier<T> work;
    private volatile @Nullable T result;
    private @Nullable Verdict failure;

    Once(Supplier<T> work) {
        this.work = work;
    }

    T get() {
        if (result == null && failure == null) {
            try {
                result = work.get();
            } catch (Verdict verdict) {
                failure = verdict;
            }
        }
        return ifReached().orElseThrow(() -> requireNonNull(failure));
    }

    /** Any thread may ask. */
    Optional<T> ifReached() {
        return Optional.ofNullable(result);
    }
}
