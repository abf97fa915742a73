package dgmtap.filter;

/** Thrown for a filter with a syntax error, an unknown name, or a comparison that could never match. */
public final class FilterException extends Exception {
    private final int column;

    FilterException(int column, String problem) {
        super(problem, null, false, false);
        this.column = column;
    }

    /** Returns where the mistake begins, in characters from 1. */
    public int column() {
        return column;
    }
}
