package dgmtap.field;

import dgmtap.bytes.ByteRange;

/** The bytes do not fit the layout that is being read. It carries no stack trace: near misses throw it by design. */
public final class MalformedException extends RuntimeException {
    private final ByteRange range;
    private final String expected;
    private final String found;

    public MalformedException(String problem, ByteRange range, String expected, String found) {
        super(problem, null, false, false);
        this.range = range;
        this.expected = expected;
        this.found = found;
    }

    public String problem() {
        return String.valueOf(getMessage());
    }

    public ByteRange range() {
        return range;
    }

    public String expected() {
        return expected;
    }

    public String found() {
        return found;
    }
}
