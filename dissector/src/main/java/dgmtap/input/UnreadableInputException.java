package dgmtap.input;

import java.io.IOException;

/** The input is neither a capture nor a trace. The message says what it is, and what to do. */
public final class UnreadableInputException extends IOException {
    UnreadableInputException(String message) {
        super(message);
    }
}
