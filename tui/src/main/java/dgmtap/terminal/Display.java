package dgmtap.terminal;

import com.googlecode.lanterna.TerminalSize;
import com.googlecode.lanterna.input.KeyStroke;
import com.googlecode.lanterna.input.KeyType;
import com.googlecode.lanterna.input.MouseAction;
import com.googlecode.lanterna.input.MouseActionType;
import com.googlecode.lanterna.terminal.Terminal;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Draws a view on a terminal, and passes it the keys and clicks. Closing the display restores the terminal. All methods
 * are called on one thread, which is the one that the view is called on.
 */
public final class Display implements AutoCloseable {
    private static final long POLL_NANOS = Duration.ofMillis(10).toNanos();
    private static final long CHANGING_REDRAW_NANOS = Duration.ofMillis(80).toNanos();
    private static final long IDLE_REDRAW_NANOS = Duration.ofSeconds(1).toNanos();
    /** Without this limit, a key that is held down would keep the screen from being redrawn. */
    private static final int MAX_KEYS_PER_DRAW = 16;

    private final Terminal terminal;
    private final TerminalCapabilities capabilities;
    private final Painter painter;
    private final AtomicReference<@Nullable TerminalSize> newSize = new AtomicReference<>();
    private Canvas canvas;

    /** Switches the terminal to its alternate screen, and hides the cursor. */
    public Display(Terminal terminal, TerminalCapabilities capabilities) throws IOException {
        this.terminal = terminal;
        this.capabilities = capabilities;
        this.painter = new Painter(terminal);
        terminal.addResizeListener((source, size) -> newSize.set(size));
        TerminalSize size = terminal.getTerminalSize();
        this.canvas = new Canvas(capabilities, size.getColumns(), size.getRows());
        terminal.enterPrivateMode();
        terminal.setCursorVisible(false);
    }

    /**
     * Opens the terminal that controls this process, even if standard input is a pipe.
     *
     * @throws IOException if there is none, or it cannot be configured
     */
    public static Display open(TerminalCapabilities capabilities) throws IOException {
        return new Display(new TtyTerminal(), capabilities);
    }

    /**
     * Draws the view and passes it input, until it is done or {@code shouldStop} returns true.
     *
     * @throws IOException if the terminal is closed or fails
     */
    public void run(View view, BooleanSupplier shouldStop) throws IOException {
        long nextDrawNanos = System.nanoTime();
        while (!view.isDone() && !shouldStop.getAsBoolean()) {
            if (takeInput(view)
                    || view.isOutdated()
                    || newSize.get() != null
                    || System.nanoTime() - nextDrawNanos >= 0) {
                // Checked before drawing: a change that ends during this draw must still be shown promptly.
                nextDrawNanos = System.nanoTime() + (view.isChanging() ? CHANGING_REDRAW_NANOS : IDLE_REDRAW_NANOS);
                draw(view);
            } else {
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }

    /** Draws the view once, at the terminal's current size. */
    public void draw(View view) throws IOException {
        TerminalSize size = newSize.getAndSet(null);
        if (size != null) {
            painter.invalidate();
            canvas = new Canvas(capabilities, size.getColumns(), size.getRows());
        }
        layOut(view);
        if (terminal instanceof TtyTerminal tty) {
            Optional<String> copied = view.takeCopiedText();
            if (copied.isPresent()) {
                tty.setClipboard(copied.get());
            }
        }
        painter.paint(canvas);
    }

    private void layOut(View view) {
        canvas = new Canvas(capabilities, canvas.width, canvas.height);
        view.draw(new Area(canvas));
    }

    /** Passes the waiting keys and clicks to the view without blocking, and returns whether there were any. */
    public boolean takeInput(View view) throws IOException {
        int count = 0;
        for (; count < MAX_KEYS_PER_DRAW && !view.isDone(); count++) {
            KeyStroke stroke = terminal.pollInput();
            if (stroke == null) {
                break;
            } else if (count > 0) {
                // Lay out again, so that this key acts on the state that the previous key produced.
                layOut(view);
            }
            dispatch(stroke, view);
        }
        return count > 0;
    }

    private void dispatch(KeyStroke stroke, View view) throws IOException {
        if (stroke instanceof MouseAction mouse) {
            dispatch(mouse, view);
        } else if (stroke.getKeyType() == KeyType.EOF) {
            throw new EOFException("the terminal has gone");
        } else if (name(stroke).equals("Ctrl-l")) {
            painter.invalidate();
        } else if (name(stroke).equals("Ctrl-z") && terminal instanceof TtyTerminal tty) {
            tty.suspend();
            // The window may have been resized meanwhile. Setting its size also makes the next draw start afresh.
            newSize.set(tty.getTerminalSize());
        } else {
            if (stroke.isAltDown() && stroke.getKeyType() == KeyType.Character) {
                // Escape and a key in quick succession are the same bytes as Alt and that key.
                view.press("Escape");
            }
            view.press(name(stroke));
        }
    }

    private void dispatch(MouseAction mouse, View view) {
        MouseActionType type = mouse.getActionType();
        int wheel = type == MouseActionType.SCROLL_UP ? -1 : type == MouseActionType.SCROLL_DOWN ? 1 : 0;
        if (wheel != 0 || type == MouseActionType.CLICK_DOWN) {
            canvas.actionAt(mouse.getPosition().getColumn(), mouse.getPosition().getRow(), wheel != 0)
                    .ifPresent(action -> view.click(() -> action.accept(wheel)));
        }
    }

    private static String name(KeyStroke stroke) {
        return stroke.getKeyType() == KeyType.Character
                ? (stroke.isCtrlDown() ? "Ctrl-" : "") + stroke.getCharacter()
                : stroke.getKeyType().name().replace("Arrow", "");
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }
}
