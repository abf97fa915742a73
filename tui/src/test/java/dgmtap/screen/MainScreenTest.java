package dgmtap.screen;

import static org.assertj.core.api.Assertions.assertThat;

import com.googlecode.lanterna.TerminalPosition;
import com.googlecode.lanterna.TextColor;
import com.googlecode.lanterna.input.MouseActionType;
import dgmtap.field.Field;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.journal.SampleCaptures;
import dgmtap.protocol.Content;
import dgmtap.protocol.Message;
import dgmtap.screen.widget.Notices;
import dgmtap.terminal.TerminalCapabilities;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainScreenTest {
    private final Journal journal = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);

    @Test
    void aLiveListFollowsUntilItIsPaused() throws IOException {
        Iterator<Message> messages = SampleCaptures.messages("cheater.pcap").iterator();
        ScreenDriver driver = new ScreenDriver(journal, true, null);
        assertThat(driver.screen()).contains("LIVE", "Waiting for messages");

        journal.message(messages.next());
        journal.message(messages.next());
        assertThat(driver.redraw().selected().get(0)).contains("HELLO_FROM_SERVER");

        driver.press(" ");
        journal.message(messages.next());
        assertThat(driver.redraw().selected().get(0)).contains("HELLO_FROM_SERVER");
        assertThat(driver.screen()).contains("PAUSED", "3 messages");
        assertThat(driver.press(" ").selected().get(0)).contains("LOGIN");
        assertThat(driver.press("k").screen()).contains("PAUSED");
    }

    @Test
    void aFileCanBeBrowsedWhileItLoads() throws IOException {
        SampleCaptures.messages("cheater.pcap").subList(0, 5).forEach(journal::message);

        assertThat(new ScreenDriver(journal, false, null).press("G").screen()).contains("loading 25%", "▸ 12 ");
    }

    @Test
    void keysWorkWhileAFilterIsStuck() throws IOException {
        CompletableFuture<Boolean> stuck = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        Thread screen = Thread.currentThread();
        journal.message(SampleCaptures.altered(
                SampleCaptures.messages("cheater.pcap").get(0), "Eve", new Content() {
                    @Override
                    public List<Field> fields() {
                        return List.of();
                    }

                    @Override
                    public String summary() {
                        return Thread.currentThread() == screen
                                ? "slow"
                                : "slow " + (stuck.complete(true) && released.join());
                    }
                }));
        ScreenDriver driver = new ScreenDriver(journal, false, null).press("/", "summary contains slow", "Enter");
        stuck.join();

        assertThat(driver.press("3").screen()).contains("filtering 0%", "Eve > server");
        released.complete(true);
        driver.await("1 shown");
    }

    @Test
    void aFilterThatOverflowsTheStackStopsAndSaysSo() throws IOException {
        Message hello = SampleCaptures.messages("cheater.pcap").get(0);
        journal.message(SampleCaptures.altered(hello, "Eve", null));
        journal.message(SampleCaptures.altered(hello, "ab".repeat(100_000), null));
        String group = "(".repeat(100) + "a|b" + ")".repeat(100);

        ScreenDriver driver =
                new ScreenDriver(journal, false, null).press("/", "sender matches \"^" + group + "*c\"", "Enter");

        // Wait without redrawing: every garbage collection would have to scan the filter's deep stack.
        while (!filterHasFailed() && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(ScreenDriver.POLL_NANOS);
        }

        assertThat(driver.redraw().screen()).contains("stopped: a regular expression is too deep");
    }

    private boolean filterHasFailed() {
        synchronized (journal) {
            return journal.filtered().failure().isPresent();
        }
    }

    @Test
    void textFromTheWireStaysTextAndColumnsStayAligned() throws IOException {
        List<String> names = List.of(
                "Eve", "\033[2J\0\t", "日本語", "🎮⚡", "e\u0301e\u0301", "👨\u200d👩❤\ufe0f", "長い長い長い長い名前", "\u0301");
        Message hello = SampleCaptures.messages("cheater.pcap").get(0);
        names.forEach(name -> journal.message(SampleCaptures.altered(hello, name, null)));

        ScreenDriver driver = new ScreenDriver(journal, false, null);

        int arrow = driver.find("→").getColumn();
        for (int y = 2; y < 2 + names.size(); y++) {
            assertThat(driver.terminal.getCharacter(arrow, y).getCharacterString())
                    .as(driver.screen())
                    .isEqualTo("→");
        }
        assertThat(driver.screen()).contains("\\x1b[2J", "🎮", "日");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "3", "4", "5", "?"})
    void aPlainTerminalGetsAsciiWithoutColour(String tab) throws IOException {
        MainScreen screen = new MainScreen(
                SampleCaptures.journalOf("cheater.pcap"),
                new TrafficSource("jeu-é.pcap", false, () -> 1, false, null, ScreenDriver.NO_PACKETS),
                new Notices());
        ScreenDriver driver =
                new ScreenDriver(screen, TerminalCapabilities.of(false, Map.of("NO_COLOR", "1"))).press("n", tab);

        assertThat(driver.screen()).matches("[\\n -~]*").contains("jeu-?.pcap");
        assertThat(IntStream.range(0, 24).boxed().flatMap(driver::cells))
                .allMatch(cell -> cell.getForegroundColor() == TextColor.ANSI.DEFAULT
                        && cell.getBackgroundColor() == TextColor.ANSI.DEFAULT);
    }

    @Test
    void theHelpScrollsAndQClosesItBeforeItQuits() throws IOException {
        ScreenDriver driver = ScreenDriver.viewing("cheater.pcap").press("?");
        assertThat(driver.screen()).contains("Open a tab.", "PgDn more").doesNotContain("…");
        assertThat(driver.press("G").screen())
                .contains("A finding points at this byte.")
                .doesNotContain("…");
        assertThat(driver.press("q").view.isDone()).isFalse();
        assertThat(driver.resize(30, 5).screen()).contains("too small");
        assertThat(driver.press("q").view.isDone()).isTrue();
    }

    /** The journal's limit is so small that it evicts entries throughout the test. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void noKeyClickOrSizeBreaksAScreenWhileTrafficComesAndGoes(int seed) throws IOException {
        Random random = new Random(seed);
        String characters = "1 2 3 4 5 j k g G n N r h a [ ] < > ? L / finding m = = v * & y Y s : w ";
        String names = "Tab Enter Enter Escape Escape Backspace Left Right PageDown PageUp Ctrl-n Ctrl-p";
        List<String> keys = List.of((characters + names).split(" "));
        List<Entry> traffic = new ArrayList<>(SampleCaptures.entries("clean-game.pcapng"));
        traffic.addAll(SampleCaptures.entries("cheater.pcap"));
        Journal small = new Journal(SampleCaptures.PROTOCOLS, 150_000);
        ScreenDriver driver = new ScreenDriver(small, seed > 1, null);
        for (int step = 0; step < 300; step++) {
            for (int i = 0; i < 10 && step > 20; i++) {
                traffic.get((10 * step + i - 210) % traffic.size()).replay(small);
            }
            TerminalPosition place = new TerminalPosition(random.nextInt(60), random.nextInt(12));
            switch (random.nextInt(12)) {
                case 0 -> driver.resize(55 + random.nextInt(60), 12 + random.nextInt(20));
                case 1 -> driver.mouse(MouseActionType.CLICK_DOWN, place);
                case 2 -> driver.mouse(MouseActionType.SCROLL_UP, place);
                default -> driver.press(keys.get(random.nextInt(keys.size())));
            }
        }
        assertThat(driver.resize(160, 50).press("Escape", "Escape", "1").screen())
                .contains("the oldest are forgotten");
    }
}
