package dgmtap.cli.console;

/** The statuses with which dgmtap exits. */
public final class ExitStatus {
    public static final int OK = 0;

    /** The command did its job, and found an error in the traffic or in the program under test. */
    public static final int FOUND_ERROR = 1;

    /** The command could not do its job, for example because of bad usage or unreadable input. */
    public static final int FAILED = 2;

    private ExitStatus() {}
}
