package dgmtap.input;

import java.io.IOException;

/** The input is neither a capture nor a trace, or is damaged. The message says what it is, and what to do. */
public sealed class UnreadableInputException extends IOException permits PartlyReadException {
    UnreadableInputException(String message) {
        super(message);
    }
}
