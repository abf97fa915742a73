package dgmtap.input;

import java.io.IOException;

/** Thrown for input that is damaged, or is neither a capture nor a trace. The message says what to do about it. */
public sealed class UnreadableInputException extends IOException permits PartlyReadException {
    UnreadableInputException(String message) {
        super(message);
    }
}
