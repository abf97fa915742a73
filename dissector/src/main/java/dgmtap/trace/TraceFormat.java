package dgmtap.trace;

/** The format name and version in the header of a trace. */
final class TraceFormat {
    static final String NAME = "dgmtap-trace";
    static final int VERSION = 1;

    private TraceFormat() {}
}
