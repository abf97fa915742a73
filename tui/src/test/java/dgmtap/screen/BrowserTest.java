package dgmtap.screen;

import static org.assertj.core.api.Assertions.assertThat;

import com.googlecode.lanterna.TerminalPosition;
import com.googlecode.lanterna.TextColor;
import com.googlecode.lanterna.input.MouseActionType;
import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.BoardGrid;
import dgmtap.field.Field;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.protocol.Content;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.screen.play.GameControls;
import dgmtap.screen.play.PlayScreen;
import dgmtap.screen.widget.Notices;
import dgmtap.terminal.TerminalCapabilities;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrowserTest {
    private final Journal journal = new Journal(Desk.PROTOCOLS, Long.MAX_VALUE);

    static Message altered(Message m, String sender, Content content, Insight... insights) {
        return new Message(
                m.frame(),
                m.protocol(),
                m.revision(),
                m.type(),
                sender,
                m.recipient(),
                content == null ? m.content() : content,
                m.signature(),
                m.hashes(),
                m.findings(),
                List.of(insights));
    }

    @Test
    void aLiveListFollowsUntilItIsPaused() throws IOException {
        Iterator<Message> messages = Desk.messages("cheater.pcap").iterator();
        Desk desk = new Desk(journal, true, null);
        assertThat(desk.screen()).contains("LIVE", "Waiting for messages");

        journal.message(messages.next());
        journal.message(messages.next());
        assertThat(desk.look().selected().get(0)).contains("HELLO_FROM_SERVER");

        desk.press(" ");
        journal.message(messages.next());
        assertThat(desk.look().selected().get(0)).contains("HELLO_FROM_SERVER");
        assertThat(desk.screen()).contains("PAUSED", "3 messages");
        assertThat(desk.press(" ").selected().get(0)).contains("LOGIN");
        assertThat(desk.press("k").screen()).contains("PAUSED");
    }

    @Test
    void aFileCanBeBrowsedWhileItLoads() throws IOException {
        Desk.messages("cheater.pcap").subList(0, 5).forEach(journal::message);

        assertThat(new Desk(journal, false, null).press("G").screen()).contains("loading 25%", "▸ 12 ");
    }

    @Test
    void keysWorkWhileAFilterIsStuck() throws IOException {
        CompletableFuture<Boolean> stuck = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        Thread screen = Thread.currentThread();
        journal.message(altered(Desk.messages("cheater.pcap").get(0), "Eve", new Content() {
            @Override
            public List<Field> fields() {
                return List.of();
            }

            @Override
            public String summary() {
                return Thread.currentThread() == screen ? "slow" : "slow " + (stuck.complete(true) && released.join());
            }
        }));
        Desk desk = new Desk(journal, false, null).press("/", "summary contains slow", "Enter");
        stuck.join();

        assertThat(desk.press("3").screen()).contains("filtering 0%", "Eve > server");
        released.complete(true);
        desk.await("1 shown");
    }

    @Test
    void aFilterThatCannotBeAnsweredStopsAndSaysSo() throws IOException {
        Message hello = Desk.messages("cheater.pcap").get(0);
        journal.message(altered(hello, "Eve", null));
        journal.message(altered(hello, "ab".repeat(100_000), null));
        String group = "(".repeat(100) + "a|b" + ")".repeat(100);

        Desk desk = new Desk(journal, false, null).press("/", "sender matches \"^" + group + "*c\"", "Enter");

        desk.await("stopped: a regular expression is too deep");
    }

    @Test
    void textFromTheWireStaysTextAndColumnsStayAligned() throws IOException {
        List<String> names = List.of(
                "Eve", "\033[2J\0\t", "日本語", "🎮⚡", "e\u0301e\u0301", "👨\u200d👩❤\ufe0f", "長い長い長い長い名前", "\u0301");
        Message hello = Desk.messages("cheater.pcap").get(0);
        names.forEach(name -> journal.message(altered(hello, name, null)));

        Desk desk = new Desk(journal, false, null);

        int arrow = desk.find("→").getColumn();
        for (int y = 2; y < 2 + names.size(); y++) {
            assertThat(desk.terminal.getCharacter(arrow, y).getCharacterString())
                    .as(desk.screen())
                    .isEqualTo("→");
        }
        assertThat(desk.screen()).contains("\\x1b[2J", "🎮", "日");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "2", "3", "4", "5", "?"})
    void aPlainTerminalGetsAsciiWithoutColour(String tab) throws IOException {
        MainScreen browser = new MainScreen(
                Desk.journalOf("cheater.pcap"),
                new TrafficSource("jeu-é.pcap", false, () -> 1, false, null),
                new Notices());
        Desk desk = new Desk(browser, TerminalCapabilities.of(false, Map.of("NO_COLOR", "1"))).press("n", tab);

        assertThat(desk.screen()).matches("[\\n -~]*").contains("jeu-?.pcap");
        assertThat(IntStream.range(0, 24).boxed().flatMap(desk::cells))
                .allMatch(cell -> cell.getForegroundColor() == TextColor.ANSI.DEFAULT
                        && cell.getBackgroundColor() == TextColor.ANSI.DEFAULT);
    }

    @Test
    void theHelpFitsTheSmallestScreenAndQClosesItBeforeItQuits() throws IOException {
        Desk desk = Desk.viewing("cheater.pcap").press("?");
        assertThat(desk.screen()).contains("1-5", "Bold: a finding").doesNotContain("┃");
        assertThat(desk.press("q").view.isDone()).isFalse();
        assertThat(desk.resize(30, 5).screen()).contains("too small");
        assertThat(desk.press("q").view.isDone()).isTrue();
    }

    /** The journal is so small that it forgets all the while. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void noKeyClickOrSizeBreaksAScreenWhileTrafficComesAndGoes(int seed) throws IOException {
        Random random = new Random(seed);
        String characters = "1 2 3 4 5 j k g G n N r h a [ ] < > ? L / finding ";
        String names = "Tab Enter Enter Escape Escape Backspace Left Right PageDown PageUp";
        List<String> keys = List.of((characters + names).split(" "));
        List<Entry> traffic = new ArrayList<>(Desk.results("clean-game.pcapng"));
        traffic.addAll(Desk.results("cheater.pcap"));
        Journal small = new Journal(Desk.PROTOCOLS, 150_000);
        Desk desk = new Desk(small, seed > 1, null);
        for (int step = 0; step < 300; step++) {
            for (int i = 0; i < 10 && step > 20; i++) {
                traffic.get((10 * step + i - 210) % traffic.size()).replay(small);
            }
            TerminalPosition place = new TerminalPosition(random.nextInt(60), random.nextInt(12));
            switch (random.nextInt(12)) {
                case 0 -> desk.resize(55 + random.nextInt(60), 12 + random.nextInt(20));
                case 1 -> desk.mouse(MouseActionType.CLICK_DOWN, place);
                case 2 -> desk.mouse(MouseActionType.SCROLL_UP, place);
                default -> desk.press(keys.get(random.nextInt(keys.size())));
            }
        }
        assertThat(desk.resize(160, 50).press("Escape", "Escape", "1").screen()).contains("the oldest are forgotten");
    }

    @Test
    void aPersonSeesTheBoardsAndPlaysAndChats() throws IOException {
        List<String> deeds = new ArrayList<>();
        Insight.Room room = new Insight.Room("den", "den");
        Desk desk = new Desk(
                new PlayScreen(new GameControls() {
                    @Override
                    public List<Insight.Snapshot> boards() {
                        return Stream.of("me", "Bob", "Carol", "Dave")
                                .map(name ->
                                        new Insight.Snapshot(room, 0, 0, name, 7, new BoardGrid(Board.EMPTY), 2, ""))
                                .toList();
                    }

                    @Override
                    public Optional<Grid> nextPiece() {
                        return Optional.empty();
                    }

                    @Override
                    public List<Insight.Chat> chat() {
                        return List.of(new Insight.Chat(room, "Bob", "hi\n"));
                    }

                    @Override
                    public boolean isOver() {
                        return false;
                    }

                    @Override
                    public void press(Button button) {
                        deeds.add(button.name());
                    }

                    @Override
                    public Optional<String> say(String text) {
                        deeds.add(text);
                        return Optional.empty();
                    }
                }),
                Desk.MODERN);

        desk.press("Left", "Up", " ", "t", "q z", "Enter", "z");

        assertThat(desk.screen()).contains("me Bob Carol Dave", "2 lines round 7", "Bob: hi\\n");
        assertThat(deeds).containsExactly("LEFT", "TURN", "DROP", "q z", "TURN_BACK");
    }
}
