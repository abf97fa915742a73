package dgmtap.simple;

import org.jspecify.annotations.Nullable;

/** Runs a protocol's own code, which may be a plug-in's. */
final class PluginGuard {
    private PluginGuard() {}

    /** Returns what it threw, or null. */
    static @Nullable Throwable run(Runnable code) {
        try {
            code.run();
            return null;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            return e;
        }
    }
}
