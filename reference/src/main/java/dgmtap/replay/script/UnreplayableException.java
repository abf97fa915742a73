package dgmtap.replay.script;

/** A recording cannot be replayed. The message says why, and what the user can do. */
public final class UnreplayableException extends Exception {
    UnreplayableException(String message) {
        super(message);
    }
}
