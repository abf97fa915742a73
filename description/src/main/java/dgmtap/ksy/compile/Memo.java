package dgmtap.ksy.compile;

import dgmtap.ksy.yaml.DescriptionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A result that is computed once. It is an error in the description if computing it needs the result itself. */
final class Memo<T> {
    private final Supplier<DescriptionException> cycle;
    private @Nullable T value;
    private boolean computing;

    Memo(Supplier<DescriptionException> cycle) {
        this.cycle = cycle;
    }

    boolean isComputing() {
        return computing;
    }

    T get(Supplier<T> computation) {
        if (value == null) {
            if (computing) {
                throw cycle.get();
            }
            computing = true;
            try {
                value = computation.get();
            } finally {
                computing = false;
            }
        }
        return value;
    }
}
