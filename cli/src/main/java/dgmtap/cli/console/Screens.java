package dgmtap.cli.console;

import dgmtap.files.FileErrors;
import dgmtap.terminal.Display;
import dgmtap.terminal.TerminalCapabilities;
import dgmtap.terminal.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Decides whether a command can show a full-screen interface, and shows one. */
public final class Screens {
    private Screens() {}

    /**
     * Returns the reason why no screen can be shown, or nothing if one can.
     *
     * @param readsInput whether the command reads its data from standard input, which then need not be a terminal
     */
    public static Optional<String> whyUnavailable(Console console, boolean readsInput) {
        String term = console.environment().getOrDefault("TERM", "");
        if (!console.outIsTerminal()) {
            return Optional.of("standard output is not a terminal");
        } else if (!console.terminal().hasKeyboard() && !readsInput) {
            return Optional.of("standard input is not a terminal");
        } else if (console.terminal().isBackground()) {
            return Optional.of("this is a background job");
        } else if (term.isEmpty() || term.equals("dumb")) {
            return Optional.of("TERM is " + (term.isEmpty() ? "not set" : term));
        }
        return Files.isExecutable(Path.of("/bin/stty")) && canOpen(Path.of("/dev/tty"))
                ? Optional.empty()
                : Optional.of("the terminal cannot be controlled through /dev/tty and stty");
    }

    private static boolean canOpen(Path device) {
        try {
            Files.newByteChannel(device, StandardOpenOption.READ, StandardOpenOption.WRITE)
                    .close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns when the user quits, or when told to stop. Whatever happens, the terminal is restored first. */
    public static void show(Console console, View view, BooleanSupplier shouldStop) {
        try (Display display =
                Display.open(TerminalCapabilities.of(console.terminal().hasUnicode(), console.environment()))) {
            display.run(view, shouldStop);
        } catch (IOException e) {
            // What was recorded still has to be finished.
            console.warn("lost the terminal: " + FileErrors.reason(e));
        }
    }
}
