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
import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.finding.Finding;
import dgmtap.input.Input;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.screen.tab.BreakpointControl;
import dgmtap.screen.widget.Notices;
import dgmtap.terminal.Display;
import dgmtap.terminal.TerminalCapabilities;
import dgmtap.terminal.View;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A view on Lanterna's virtual terminal, and a user who types and looks. */
final class Desk {
    static final List<Protocol> PROTOCOLS = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS));
    static final TerminalCapabilities MODERN = new TerminalCapabilities(true, 256);
    private static final Map<String, List<Entry>> SAMPLES = new HashMap<>();
    private static final Map<String, Summary> SUMMARIES = new HashMap<>();

    final DefaultVirtualTerminal terminal = new DefaultVirtualTerminal(new TerminalSize(80, 24));
    final View view;
    private final Display display;

    Desk(View view, TerminalCapabilities abilities) throws IOException {
        this.view = view;
        this.display = new Display(terminal, abilities);
        display.draw(view);
    }

    Desk(Journal journal, boolean isLive, BreakpointControl breakpointControl) throws IOException {
        this(
                new MainScreen(
                        journal,
                        new TrafficSource("test", isLive, () -> 0.25, false, breakpointControl),
                        new Notices()),
                MODERN);
    }

    static Desk viewing(String sample) throws IOException {
        return new Desk(journalOf(sample), false, null);
    }

    static Journal journalOf(String sample) throws IOException {
        Journal journal = new Journal(PROTOCOLS, Long.MAX_VALUE);
        results(sample).forEach(entry -> entry.replay(journal));
        journal.finish(SUMMARIES.get(sample));
        return journal;
    }

    /** What the analysis of a sample capture gives out. */
    static List<Entry> results(String sample) throws IOException {
        if (!SAMPLES.containsKey(sample)) {
            List<Entry> entries = new ArrayList<>();
            Analysis analysis = new Analysis(PROTOCOLS, new AnalysisListener() {
                @Override
                public void message(Message message) {
                    entries.add(new Entry.Said(message));
                }

                @Override
                public void finding(Finding finding) {
                    entries.add(new Entry.Found(finding));
                }

                @Override
                public void event(String protocol, FrameEvent event) {
                    entries.add(new Entry.Happened(protocol, event, false));
                }

                @Override
                public boolean wantsInsights() {
                    return true;
                }
            });
            try (InputStream in =
                    Files.newInputStream(Path.of(System.getProperty("dgmtap.root"), "captures", sample))) {
                SUMMARIES.put(sample, Input.open(in).readInto(analysis));
            }
            SAMPLES.put(sample, entries);
        }
        return SAMPLES.get(sample);
    }

    static List<Message> messages(String sample) throws IOException {
        return results(sample).stream()
                .flatMap(entry -> entry instanceof Entry.Said said ? Stream.of(said.message()) : Stream.empty())
                .toList();
    }

    /** Each is the name of a key, or else text to type. */
    Desk press(String... keys) throws IOException {
        for (String key : keys) {
            Stream.of(KeyType.values())
                    .filter(type -> type.name().replace("Arrow", "").equals(key))
                    .findFirst()
                    .ifPresentOrElse(
                            type -> terminal.addInput(new KeyStroke(type)),
                            () -> key.chars().forEach(c -> terminal.addInput(new KeyStroke((char) c, false, false))));
        }
        return look();
    }

    Desk mouse(MouseActionType type, TerminalPosition position) throws IOException {
        terminal.addInput(new MouseAction(type, 1, position));
        return look();
    }

    Desk click(String text) throws IOException {
        return mouse(MouseActionType.CLICK_DOWN, find(text));
    }

    Desk resize(int columns, int rows) throws IOException {
        terminal.setTerminalSize(new TerminalSize(columns, rows));
        return look();
    }

    Desk look() throws IOException {
        do {
            display.draw(view);
        } while (display.takeInput(view));
        return this;
    }

    /** For what another thread brings about. The test's time limit ends a wait that is in vain. */
    Desk await(String text) throws IOException {
        while (!look().screen().contains(text) && !Thread.currentThread().isInterrupted()) {
            Thread.yield();
        }
        assertThat(screen()).contains(text);
        return this;
    }

    List<String> lines() {
        return IntStream.range(0, terminal.getTerminalSize().getRows())
                .mapToObj(y -> cells(y).map(TextCharacter::getCharacterString).collect(Collectors.joining()))
                .toList();
    }

    Stream<TextCharacter> cells(int y) {
        return IntStream.range(0, terminal.getTerminalSize().getColumns()).mapToObj(x -> terminal.getCharacter(x, y));
    }

    /** With runs of spaces as one. */
    String screen() {
        return String.join("\n", lines()).replaceAll(" +", " ");
    }

    /** The selected rows, from the top pane down. */
    List<String> selected() {
        return screen().lines().filter(line -> line.startsWith("▸")).toList();
    }

    TerminalPosition find(String text) {
        List<String> lines = lines();
        assertThat(String.join("\n", lines)).contains(text);
        int y = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).contains(text))
                .findFirst()
                .orElseThrow();
        return new TerminalPosition(lines.get(y).indexOf(text), y);
    }

    /** The bytes of the hex pane that are drawn in some way. */
    String hexWhere(Predicate<TextCharacter> isMarked) {
        StringBuilder digits = new StringBuilder();
        List<String> lines = lines();
        for (int y = 0; y < lines.size(); y++) {
            Matcher row =
                    Pattern.compile("│ +\\d+((?:[ ▸]{1,2}[0-9a-f]{2})+)(?=  )").matcher(lines.get(y));
            if (row.find()) {
                cells(y).limit(row.end(1))
                        .skip(row.start(1))
                        .filter(isMarked)
                        .forEach(cell -> digits.append(cell.getCharacterString()));
            }
        }
        return digits.toString().replaceAll("[ ▸]", "");
    }
}
