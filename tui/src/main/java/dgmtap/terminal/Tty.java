package dgmtap.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.googlecode.lanterna.TerminalSize;
import com.googlecode.lanterna.terminal.ansi.UnixLikeTTYTerminal;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lanterna's Unix terminal, on {@code /dev/tty}, with its faults around emoji, sizes, the mouse and signals mended. */
final class Tty extends UnixLikeTTYTerminal {
    private static final File DEVICE = new File("/dev/tty");
    private static final Pattern SIZE = Pattern.compile("([1-9]\\d{0,3}) ([1-9]\\d{0,3})");
    private static final TerminalSize USUAL_SIZE = new TerminalSize(80, 24);
    /** Clicks, in the one encoding that works past column 95 everywhere; and no wrapping at the right edge. */
    private static final String MODES = "\033[?1000h\033[?1006h\033[?7l";

    private static final String USUAL_MODES = "\033[?7h\033[?1006l\033[?1000l";

    private boolean isRestored;

    Tty() throws IOException {
        super(
                DEVICE,
                new FileInputStream(DEVICE),
                new BufferedOutputStream(new FileOutputStream(DEVICE), 1 << 16),
                UTF_8,
                CtrlCBehaviour.TRAP);
        getInputDecoder().addProfile(() -> List.of(new MouseReport()));
    }

    /** No key may stop or suspend the process while the terminal is in this state. The saved settings undo it. */
    @Override
    protected void keyStrokeSignalsEnabled(boolean enabled) throws IOException {
        if (!enabled) {
            runSTTYCommand("-isig", "-ixon", "-iexten", "icrnl");
        }
    }

    /** Lanterna asks the terminal, and waits 5 s on one that does not answer. */
    @Override
    protected TerminalSize findTerminalSize() throws IOException {
        Matcher size = SIZE.matcher(runSTTYCommand("size"));
        return size.matches()
                ? new TerminalSize(Integer.parseInt(size.group(2)), Integer.parseInt(size.group(1)))
                : USUAL_SIZE;
    }

    /** Lanterna encodes each half of a surrogate pair by itself. */
    @Override
    public void putString(String text) throws IOException {
        writeToTerminal(text.getBytes(UTF_8));
    }

    /** On a signal, a shutdown hook restores the terminal while a frame may be half drawn. */
    @Override
    protected synchronized void writeToTerminal(byte... bytes) throws IOException {
        if (!isRestored) {
            super.writeToTerminal(bytes);
        }
    }

    @Override
    public void enterPrivateMode() throws IOException {
        super.enterPrivateMode();
        putString(MODES);
    }

    @Override
    public synchronized void exitPrivateMode() throws IOException {
        putString(USUAL_MODES);
        super.exitPrivateMode();
        isRestored = true;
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
