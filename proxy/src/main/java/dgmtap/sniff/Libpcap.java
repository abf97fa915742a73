package dgmtap.sniff;

import static java.util.Objects.requireNonNullElse;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import dgmtap.files.NativeLibraries;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.pcap4j.core.Pcaps;

/** Loads JNA and then libpcap, one at a time, so that a failure names the one that failed. */
final class Libpcap {
    /** A strong reference: without one, the logger could be garbage-collected and lose its level. */
    private static final Logger JNA_LOG = Logger.getLogger("com.sun.jna");

    private Libpcap() {}

    static void load() throws SniffException {
        // JNA would print a stack trace about a missing folder, which the exception below names anyway.
        JNA_LOG.setLevel(Level.OFF);
        try {
            NativeLibraries.load("JNA", "jna.tmpdir", () -> Native.POINTER_SIZE);
        } catch (NativeLibraries.LoadException e) {
            throw new SniffException("cannot capture: " + e.getMessage(), e);
        }
        if (Platform.isWindows()) {
            // Npcap has a folder of its own, which neither Windows nor pcap4j searches.
            String windows = requireNonNullElse(System.getenv("SystemRoot"), "C:\\Windows");
            NativeLibrary.addSearchPath(
                    "wpcap", Path.of(windows, "System32", "Npcap").toString());
        }
        try {
            Pcaps.libVersion();
        } catch (LinkageError e) {
            throw new SniffException(
                    "libpcap cannot be loaded; install it (Debian: apt install libpcap0.8;"
                            + " Windows: Npcap), or use dgmtap proxy",
                    e);
        }
    }
}
