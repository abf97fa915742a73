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
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Shows a view on a terminal and hands it the keys, until it is closed and the terminal is as it was. */
public final class Display implements AutoCloseable {
    private static final long POLL_NANOS = Duration.ofMillis(10).toNanos();
    private static final long BUSY_NANOS = Duration.ofMillis(80).toNanos();
    private static final long IDLE_NANOS = Duration.ofSeconds(1).toNanos();
    /** A key that is held down must not keep the screen from being drawn. */
    private static final int MAX_KEYS_PER_FRAME = 16;

    private final Terminal terminal;
    private final TerminalCapabilities abilities;
    private final Painter painter;
    private final AtomicReference<@Nullable TerminalSize> newSize = new AtomicReference<>();
    private Canvas frame;

    public Display(Terminal terminal, TerminalCapabilities abilities) throws IOException {
        this.terminal = terminal;
        this.abilities = abilities;
        this.painter = new Painter(terminal);
        terminal.addResizeListener((source, size) -> newSize.set(size));
        TerminalSize size = terminal.getTerminalSize();
        this.frame = new Canvas(abilities, size.getColumns(), size.getRows());
        terminal.enterPrivateMode();
        terminal.setCursorVisible(false);
    }

    /** On the terminal that controls this process, whatever standard input is. */
    public static Display open(TerminalCapabilities abilities) throws IOException {
        return new Display(new Tty(), abilities);
    }

    /** Returns when the view is done, or when told to stop. */
    public void run(View view, BooleanSupplier shouldStop) throws IOException {
        long due = System.nanoTime();
        while (!view.isDone() && !shouldStop.getAsBoolean()) {
            if (takeInput(view) || newSize.get() != null || System.nanoTime() - due >= 0) {
                // Asked first, so that the frame after the last change is a prompt one.
                due = System.nanoTime() + (view.isChanging() ? BUSY_NANOS : IDLE_NANOS);
                draw(view);
            } else {
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }

    public void draw(View view) throws IOException {
        TerminalSize size = newSize.getAndSet(null);
        if (size != null) {
            painter.forget();
            frame = new Canvas(abilities, size.getColumns(), size.getRows());
        }
        layOut(view);
        painter.paint(frame);
    }

    private void layOut(View view) {
        frame = new Canvas(abilities, frame.width, frame.height);
        view.draw(new Area(frame));
    }

    /** Returns whether there was any. */
    public boolean takeInput(View view) throws IOException {
        int count = 0;
        for (; count < MAX_KEYS_PER_FRAME && !view.isDone(); count++) {
            KeyStroke stroke = terminal.pollInput();
            if (stroke == null) {
                break;
            } else if (count > 0) {
                // Keys act on what the ones before them have brought up.
                layOut(view);
            }
            take(stroke, view);
        }
        return count > 0;
    }

    private void take(KeyStroke stroke, View view) throws IOException {
        if (stroke instanceof MouseAction mouse) {
            take(mouse, view);
        } else if (stroke.getKeyType() == KeyType.EOF) {
            throw new EOFException("the terminal has gone");
        } else if (name(stroke).equals("Ctrl-l")) {
            painter.forget();
        } else {
            if (stroke.isAltDown() && stroke.getKeyType() == KeyType.Character) {
                // Escape and a key in quick succession are the same bytes as Alt and that key.
                view.press("Escape");
            }
            view.press(name(stroke));
        }
    }

    private void take(MouseAction mouse, View view) {
        MouseActionType type = mouse.getActionType();
        int wheel = type == MouseActionType.SCROLL_UP ? -1 : type == MouseActionType.SCROLL_DOWN ? 1 : 0;
        if (wheel != 0 || type == MouseActionType.CLICK_DOWN) {
            frame.actionAt(mouse.getPosition().getColumn(), mouse.getPosition().getRow(), wheel != 0)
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
