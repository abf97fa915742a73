package dgmtap.trace;

import java.io.IOException;

/** The input is JSON, or starts like it, but is no trace that this release can read. */
public final class InvalidTraceException extends IOException {
    InvalidTraceException(String message) {
        super(message);
    }
}
