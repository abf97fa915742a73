package dgmtap.screen;

import static org.assertj.core.api.Assertions.assertThat;

import com.googlecode.lanterna.TerminalPosition;
import com.googlecode.lanterna.TerminalSize;
import com.googlecode.lanterna.TextCharacter;
import com.googlecode.lanterna.input.KeyStroke;
import com.googlecode.lanterna.input.KeyType;
import com.googlecode.lanterna.input.MouseAction;
import com.googlecode.lanterna.input.MouseActionType;
import com.googlecode.lanterna.terminal.virtual.DefaultVirtualTerminal;
import dgmtap.journal.Journal;
import dgmtap.journal.SampleCaptures;
import dgmtap.screen.tab.BreakpointControl;
import dgmtap.screen.widget.Notices;
import dgmtap.terminal.Display;
import dgmtap.terminal.TerminalCapabilities;
import dgmtap.terminal.View;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a view on Lanterna's virtual terminal of 80x24, sends it keys and clicks, and reads what it shows. */
public final class ScreenDriver {
    public static final TerminalCapabilities MODERN = new TerminalCapabilities(true, 256);
    static final PacketExport NO_PACKETS = PacketExport.unavailable("There are no packets.");
    static final long POLL_NANOS = 10_000_000;

    public final DefaultVirtualTerminal terminal = new DefaultVirtualTerminal(new TerminalSize(80, 24));
    public final View view;
    private final Display display;

    public ScreenDriver(View view, TerminalCapabilities capabilities) throws IOException {
        this.view = view;
        this.display = new Display(terminal, capabilities);
        display.draw(view);
    }

    public ScreenDriver(Journal journal, boolean isLive, BreakpointControl breakpointControl) throws IOException {
        this(
                new MainScreen(
                        journal,
                        new TrafficSource("test", isLive, () -> 0.25, false, breakpointControl, NO_PACKETS),
                        new Notices()),
                MODERN);
    }

    public static ScreenDriver viewing(String sample) throws IOException {
        return new ScreenDriver(SampleCaptures.journalOf(sample), false, null);
    }

    /** Each argument is the name of a key, or else text to type. */
    public ScreenDriver press(String... keys) throws IOException {
        for (String key : keys) {
            if (key.startsWith("Ctrl-")) {
                terminal.addInput(new KeyStroke(key.charAt(key.length() - 1), true, false));
                continue;
            }
            Stream.of(KeyType.values())
                    .filter(type -> type.name().replace("Arrow", "").equals(key))
                    .findFirst()
                    .ifPresentOrElse(
                            type -> terminal.addInput(new KeyStroke(type)),
                            () -> key.chars().forEach(c -> terminal.addInput(new KeyStroke((char) c, false, false))));
        }
        return redraw();
    }

    public ScreenDriver mouse(MouseActionType type, TerminalPosition position) throws IOException {
        terminal.addInput(new MouseAction(type, 1, position));
        return redraw();
    }

    public ScreenDriver click(String text) throws IOException {
        return mouse(MouseActionType.CLICK_DOWN, find(text));
    }

    public ScreenDriver resize(int columns, int rows) throws IOException {
        terminal.setTerminalSize(new TerminalSize(columns, rows));
        return redraw();
    }

    public ScreenDriver redraw() throws IOException {
        do {
            display.draw(view);
        } while (display.takeInput(view));
        return this;
    }

    /** Redraws until a background thread has made the text appear. The test's timeout ends the wait otherwise. */
    public ScreenDriver await(String text) throws IOException {
        while (!redraw().screen().contains(text) && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        assertThat(screen()).contains(text);
        return this;
    }

    public List<String> lines() {
        return IntStream.range(0, terminal.getTerminalSize().getRows())
                .mapToObj(y -> cells(y).map(TextCharacter::getCharacterString).collect(Collectors.joining()))
                .toList();
    }

    public Stream<TextCharacter> cells(int y) {
        return IntStream.range(0, terminal.getTerminalSize().getColumns()).mapToObj(x -> terminal.getCharacter(x, y));
    }

    /** Returns all rows, with each run of spaces reduced to one space. */
    public String screen() {
        return String.join("\n", lines()).replaceAll(" +", " ");
    }

    /** The selected rows, from the top pane down. */
    public List<String> selected() {
        return screen().lines().filter(line -> line.startsWith("▸")).toList();
    }

    public TerminalPosition find(String text) {
        List<String> lines = lines();
        assertThat(String.join("\n", lines)).contains(text);
        int y = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).contains(text))
                .findFirst()
                .orElseThrow();
        return new TerminalPosition(lines.get(y).indexOf(text), y);
    }

    /** Returns the hex digits in the hex pane whose cells satisfy a predicate. */
    public String hexWhere(Predicate<TextCharacter> isMarked) {
        StringBuilder digits = new StringBuilder();
        List<String> lines = lines();
        for (int y = 0; y < lines.size(); y++) {
            Matcher row = Pattern.compile("│ +\\d+((?:[ ▸!*]{1,2}[0-9a-f]{2})+)(?=  )")
                    .matcher(lines.get(y));
            if (row.find()) {
                cells(y).limit(row.end(1))
                        .skip(row.start(1))
                        .filter(isMarked)
                        .forEach(cell -> digits.append(cell.getCharacterString()));
            }
        }
        return digits.toString().replaceAll("[ ▸!*]", "");
    }
}
