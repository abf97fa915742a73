package dgmtap.ksy.parse;

/**
 * What one parse may use, together with all that is later evaluated on its result.
 *
 * @param depth of recursion, where an operator counts 1 and an attribute within another {@link #DEPTH_OF_ATTRIBUTE}
 * @param steps operators evaluated and values read. Each byte of the data allows {@link #STEPS_PER_BYTE} more.
 * @param bytes an estimate of the memory for the values
 */
public record Limits(int depth, long steps, long bytes) {
    public static final int DEPTH_OF_ATTRIBUTE = 4;
    public static final int STEPS_PER_BYTE = 200;

    /** For a message of a protocol. The depth fits a stack of 512 KiB. */
    public static final Limits MESSAGE = new Limits(800, 1_000_000, 16 << 20);
}
