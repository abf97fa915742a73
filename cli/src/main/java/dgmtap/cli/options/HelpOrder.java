package dgmtap.cli.options;

/**
 * The help lists options in the order of their declaration. Where a protocol's options are to be listed between those
 * of a command, both give an {@code order} that counts up from {@link #FIRST}.
 */
public final class HelpOrder {
    /** Negative, because picocli gives -1 to every option that has no order, and those are to come last. */
    public static final int FIRST = -100;

    private HelpOrder() {}
}
