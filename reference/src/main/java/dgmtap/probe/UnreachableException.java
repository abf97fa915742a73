package dgmtap.probe;

/** No case can run, because the server accepts no connection or no greeting. The message says why. */
public final class UnreachableException extends Exception {
    public UnreachableException(String reason) {
        super(reason, null, false, false);
    }
}
