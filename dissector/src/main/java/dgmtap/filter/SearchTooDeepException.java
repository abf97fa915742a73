package dgmtap.filter;

/** Thrown when a filter's regular expression overflows even an enlarged stack on the text of one message. */
public final class SearchTooDeepException extends RuntimeException {
    SearchTooDeepException(int textLength) {
        super("the filter's regular expression repeats a group too often for a text of " + textLength
                + " characters; write [ab]* for (a|b)*");
    }
}
