package dgmtap.field;

import dgmtap.bytes.ByteRange;

/**
 * Thrown when bytes do not fit the layout that is being read. The analysis turns it into a {@code malformed} finding.
 * It has no stack trace, because trying a layout that turns out not to fit is routine and must be cheap.
 */
public final class MalformedException extends RuntimeException {
    private final ByteRange range;
    private final String expected;
    private final String found;

    /**
     * Describes the mismatch.
     *
     * @param problem what is wrong, as a clause without a full stop
     * @param range the bytes at fault, counted from the first byte of the frame
     * @param expected what the layout requires there, in a few words
     * @param found what is there instead
     */
    public MalformedException(String problem, ByteRange range, String expected, String found) {
        super(problem, null, false, false);
        this.range = range;
        this.expected = expected;
        this.found = found;
    }

    /** Returns what is wrong, which is also the exception's message. */
    public String problem() {
        return String.valueOf(getMessage());
    }

    /** Returns the bytes at fault, counted from the first byte of the frame. */
    public ByteRange range() {
        return range;
    }

    /** Returns what the layout requires. */
    public String expected() {
        return expected;
    }

    /** Returns what the frame has instead. */
    public String found() {
        return found;
    }
}
