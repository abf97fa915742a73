package dgmtap.trace;

import java.io.IOException;

/** Thrown for input that starts like JSON, but is not a trace that this release can read. */
public final class InvalidTraceException extends IOException {
    InvalidTraceException(String message) {
        super(message);
    }
}
