package dgmtap.filter;

/** A filter cannot be understood. */
public final class FilterException extends Exception {
    private final int column;

    FilterException(int column, String problem) {
        super(problem, null, false, false);
        this.column = column;
    }

    /** Where the fault begins, in characters from 1. */
    public int column() {
        return column;
    }
}
