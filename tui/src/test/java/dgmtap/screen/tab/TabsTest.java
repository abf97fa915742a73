package dgmtap.screen.tab;

import static org.assertj.core.api.Assertions.assertThat;

import com.googlecode.lanterna.TextCharacter;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.BoardGrid;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.filter.Filter;
import dgmtap.journal.Journal;
import dgmtap.journal.SampleCaptures;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.screen.ScreenDriver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TabsTest {
    private final ScreenDriver driver = ScreenDriver.viewing("cheater.pcap");

    TabsTest() throws IOException {}

    @Test
    void aFindingIsExplainedAndLeadsToItsMessage() throws IOException {
        assertThat(driver.press("2").screen())
                .contains("ERROR equivocation Bob 1", "packet 399, bytes 24-", "The rule: ", "Usual fix: ");
        assertThat(driver.press("Enter").selected().get(0)).startsWith("▸ 399 ");
        assertThat(driver.press("Backspace").screen()).contains("Usual fix: ");
    }

    @Test
    void connectionsHaveStatesAndKeysAndCanBeFollowed() throws IOException {
        assertThat(driver.press("3").screen())
                .contains(
                        "Users Alice closed by Alice",
                        "Lobbies lobby 1 \"table\" everyone has gone",
                        "Peer links Bob > Alice")
                .containsPattern("key DSA-1024 [0-9a-f]{8}");
        assertThat(driver.click("Carol > Bob").screen())
                .containsPattern("Bob at 10.0.0.2:1380: key DSA-1024 \\w+, proven");

        driver.press("Enter").await("CONNECTION_ACKNOW");
        assertThat(driver.screen()).contains("Filter: connection in {5}").doesNotContain("Alice", "server");
        assertThat(driver.press("3").click("Bob    ").press("Enter").screen()).contains("connection in {1, 2, 5}");
    }

    @Test
    void theSequenceDiagramHasArrowsAndFoldsRounds() throws IOException {
        assertThat(driver.press("4").screen())
                .containsPattern("Time Alice Bob server")
                .containsPattern("├─+▶│ HELLO_FROM_CLIENT")
                .containsPattern("│◀─+┤ HELLO_FROM_SERVER");
        assertThat(driver.press("n").screen()).containsPattern("█░+█░+█ │ ROUND ×45 up to round 20");
        assertThat(driver.selected().get(0)).containsPattern("├─+▶│ │ ROUND \\[equivocation]");
        assertThat(driver.press("Up", "Enter").selected().get(0)).contains("ROUND round 13");
    }

    @Test
    void boardsAreShownAsOfTheSelectedMessageAndStepByRound() throws IOException {
        assertThat(driver.press("n", "5").screen())
                .contains("round 20 of 39", "Alice Bob Carol", "Bob: good luck")
                .containsOnlyOnce("Alice: good luck")
                .doesNotContain("gg");
        assertThat(driver.press("Left", "Left", "Right").screen()).contains("round 19 of 39");
        assertThat(driver.press("1").selected().get(0)).contains("round 19");
        assertThat(driver.press("5", "G").screen()).contains("round 39 of 39", "Carol: gg");
    }

    @Test
    void theLastBoardsAreThoseOfTheSummaryInColour() throws IOException {
        List<GameResult.Player> players = SampleCaptures.journalOf("cheater.pcap")
                .summary()
                .games()
                .get(0)
                .players();
        List<String> lines = driver.resize(160, 50).press("5", "G").lines();
        int floor = driver.find("└").getRow();

        for (int i = 0; i < players.size(); i++) {
            int left = 23 * i + 1;
            assertThat(lines.subList(floor - 20, floor))
                    .map(line ->
                            line.substring(left, left + 20).replace("██", "#").replace(" ·", "."))
                    .filteredOn(row -> row.contains("#"))
                    .isEqualTo(players.get(i).board());
        }
        assertThat(driver.cells(floor - 1)
                        .filter(cell -> cell.is('█'))
                        .map(TextCharacter::getForegroundColor)
                        .distinct())
                .hasSizeGreaterThan(2);
    }

    @Test
    void anIllegalMoveIsMarkedWithoutColour() throws IOException {
        Placement floating = new Placement(Piece.O, 0, 0, 5);
        Insight.Snapshot snapshot = new Insight.Snapshot(
                new Insight.Room("room", "den"),
                0,
                0,
                "Eve",
                3,
                new BoardGrid(Board.EMPTY, List.of(new BoardGrid.Overlay(floating, Grid.Tile.FAULT))),
                0,
                "illegal move");
        Journal journal = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);
        journal.message(
                SampleCaptures.altered(SampleCaptures.messages("cheater.pcap").get(0), "Eve", null, snapshot));

        ScreenDriver other = new ScreenDriver(journal, false, null).press("5");

        assertThat(other.screen()).contains("│XX │", "Eve: illegal move");
        assertThat(other.resize(160, 50).screen()).contains("│XXXX ·");
    }

    @Test
    void aHeldMessageComesUpAndCanBeEditedForwardedOrDropped() throws IOException {
        FakeProxy proxy = new FakeProxy();
        ScreenDriver other = new ScreenDriver(new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE), true, proxy);
        other.press("b", "type == LOGIN", "Enter");
        assertThat(other.press("2").screen()).contains("Breakpoint type == LOGIN armed");
        proxy.held.addAll(SampleCaptures.messages("cheater.pcap").stream()
                .filter(proxy.filter::matches)
                .limit(3)
                .toList());

        assertThat(other.redraw().screen()).contains("Held 3", "Holding LOGIN", "3 held");
        assertThat(other.press("Down", "Enter", "00", "Enter").screen()).contains("it takes a number from 0 to 255");
        other.press("Escape", "Down", "Enter", "!", "Enter", "f", "d", "c");

        assertThat(other.screen()).doesNotContain("Breakpoint");
        assertThat(proxy.calls).hasSize(4).endsWith("forward", "drop", "clear");
        assertThat(proxy.calls.get(0))
                .startsWith("username 44474d54")
                .contains("0206" + Bytes.utf8("Alice!").hex());
    }

    private static final class FakeProxy implements BreakpointControl {
        private final List<Message> held = new ArrayList<>();
        private final List<String> calls = new ArrayList<>();
        private Filter filter;

        @Override
        public Optional<String> setBreakpoint(Filter breakpoint) {
            filter = breakpoint;
            return Optional.empty();
        }

        @Override
        public void clear() {
            calls.add("clear");
        }

        @Override
        public int heldCount() {
            return held.size();
        }

        @Override
        public Optional<Message> oldestHeld() {
            return held.stream().findFirst();
        }

        @Override
        public void edit(Message message, String field, Bytes frame) {
            calls.add(field + " " + frame);
        }

        @Override
        public void forward(Message message) {
            calls.add(held.remove(message) ? "forward" : "forward what is gone");
        }

        @Override
        public void drop(Message message) {
            calls.add(held.remove(message) ? "drop" : "drop what is gone");
        }
    }
}
