package dgmtap.cli.protocols.dgmt;

/** The values of {@code --compat}. */
enum Compatibility {
    /** The three programs that the protocol's authors wrote. */
    ORIGINALS;

    @Override
    public String toString() {
        return "2011";
    }
}
