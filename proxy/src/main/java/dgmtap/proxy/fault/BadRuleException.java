package dgmtap.proxy.fault;

/** A fault rule cannot be understood. */
public final class BadRuleException extends Exception {
    BadRuleException(String problem) {
        super(problem, null, false, false);
    }
}
