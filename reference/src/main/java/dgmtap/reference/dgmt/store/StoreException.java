package dgmtap.reference.dgmt.store;

import org.jspecify.annotations.Nullable;

/** The storage failed. The message names the cause. */
public final class StoreException extends RuntimeException {
    StoreException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
