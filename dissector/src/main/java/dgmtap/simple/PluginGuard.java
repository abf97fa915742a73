package dgmtap.simple;

import org.jspecify.annotations.Nullable;

/** Runs a protocol's own code, so that a bug in a plug-in cannot end the run. */
final class PluginGuard {
    private PluginGuard() {}

    /** Runs the code, and returns what it threw, or null if it threw nothing. */
    static @Nullable Throwable run(Runnable code) {
        try {
            code.run();
            return null;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            return e;
        }
    }
}
