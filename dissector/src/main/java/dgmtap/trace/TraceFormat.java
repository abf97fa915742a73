package dgmtap.trace;

/** What marks a trace. */
final class TraceFormat {
    static final String NAME = "dgmtap-trace";
    static final int VERSION = 1;

    private TraceFormat() {}
}
