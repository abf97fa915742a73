package dgmtap.filter;

/** A filter cannot be answered for one message, since its regular expression outgrows any stack. */
public final class SearchTooDeepException extends RuntimeException {
    SearchTooDeepException(int textLength) {
        super("the filter's regular expression repeats a group too often for a text of " + textLength
                + " characters; write [ab]* for (a|b)*");
    }
}
