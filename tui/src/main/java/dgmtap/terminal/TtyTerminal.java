package dgmtap.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.googlecode.lanterna.TerminalSize;
import com.googlecode.lanterna.terminal.ansi.UnixLikeTTYTerminal;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lanterna's Unix terminal on {@code /dev/tty}, with workarounds for how it handles emoji, the window's size, the mouse
 * and signals.
 */
final class TtyTerminal extends UnixLikeTTYTerminal {
    private static final File DEVICE = new File("/dev/tty");
    private static final Pattern SIZE = Pattern.compile("([1-9]\\d{0,3}) ([1-9]\\d{0,3})");
    private static final TerminalSize DEFAULT_SIZE = new TerminalSize(80, 24);
    /** Turns on mouse reports (1000) in the encoding that works past column 95 (1006), and turns off wrapping (7). */
    private static final String ENTER_MODES = "\033[?1000h\033[?1006h\033[?7l";

    private static final String RESTORE_MODES = "\033[?7h\033[?1006l\033[?1000l";

    private boolean isRestored;

    TtyTerminal() throws IOException {
        super(
                DEVICE,
                new FileInputStream(DEVICE),
                new BufferedOutputStream(new FileOutputStream(DEVICE), 1 << 16),
                UTF_8,
                CtrlCBehaviour.TRAP);
        getInputDecoder().addProfile(() -> List.of(new MouseReportPattern()));
    }

    /**
     * Disables every key that would stop or suspend the process, and so leave the terminal in raw mode. There is
     * nothing to enable again here: Lanterna restores the saved settings on exit.
     */
    @Override
    protected void keyStrokeSignalsEnabled(boolean enabled) throws IOException {
        if (!enabled) {
            runSTTYCommand("-isig", "-ixon", "-iexten", "icrnl");
        }
    }

    /** Reads the size with stty. Lanterna would query the terminal, and wait 5 s for one that does not reply. */
    @Override
    protected TerminalSize findTerminalSize() throws IOException {
        Matcher size = SIZE.matcher(runSTTYCommand("size"));
        return size.matches()
                ? new TerminalSize(Integer.parseInt(size.group(2)), Integer.parseInt(size.group(1)))
                : DEFAULT_SIZE;
    }

    /** Encodes the text as a whole. Lanterna encodes each half of a surrogate pair separately, which breaks emoji. */
    @Override
    public void putString(String text) throws IOException {
        writeToTerminal(text.getBytes(UTF_8));
    }

    /**
     * Discards output once the terminal has been restored. On a signal, a shutdown hook restores it while the drawing
     * thread may still be writing.
     */
    @Override
    protected synchronized void writeToTerminal(byte... bytes) throws IOException {
        if (!isRestored) {
            super.writeToTerminal(bytes);
        }
    }

    @Override
    public void enterPrivateMode() throws IOException {
        super.enterPrivateMode();
        putString(ENTER_MODES);
    }

    @Override
    public synchronized void exitPrivateMode() throws IOException {
        putString(RESTORE_MODES);
        super.exitPrivateMode();
        isRestored = true;
    }

    /** Asks the terminal to put text on the clipboard (OSC 52). A terminal that does not allow it ignores this. */
    void setClipboard(String text) throws IOException {
        putString("\033]52;c;" + Base64.getEncoder().encodeToString(text.getBytes(UTF_8)) + "\007");
    }

    /**
     * Restores the terminal and stops the job, as Ctrl-Z does in other programs. Returns when the job is in the
     * foreground again. Without a shell that controls jobs, the system ignores the signal, and it returns at once.
     */
    void suspend() throws IOException {
        exitPrivateMode();
        flush();
        restoreTerminalSettings();
        // Java cannot send this signal. The child is in the same process group, so it too stops until the job goes on.
        exec("/bin/sh", "-c", "kill -s TSTP 0");
        // In the background, a change of the settings stops the job again, before anything is drawn.
        canonicalMode(false);
        keyEchoEnabled(false);
        keyStrokeSignalsEnabled(false);
        synchronized (this) {
            isRestored = false;
        }
        enterPrivateMode();
        setCursorVisible(false);
    }

    @Override
    public void close() throws IOException {
        try {
            super.close();
        } catch (IllegalStateException hookIsRunning) {
            // The terminal has been restored, and only the hook could not be removed.
            flush();
        }
    }
}
