package dgmtap.screen.play;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.BoardGrid;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.screen.ScreenDriver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlayScreenTest {
    @Test
    void aPersonSeesTheBoardsAndPlaysAndChats() throws IOException {
        List<String> calls = new ArrayList<>();
        Insight.Room room = new Insight.Room("den", "den");
        ScreenDriver driver = new ScreenDriver(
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
                        calls.add(button.name());
                    }

                    @Override
                    public Optional<String> say(String text) {
                        calls.add(text);
                        return Optional.empty();
                    }
                }),
                ScreenDriver.MODERN);

        driver.press("Left", "Up", " ", "t", "q z", "Enter", "z");

        assertThat(driver.screen()).contains("me Bob Carol Dave", "2 lines round 7", "Bob: hi\\n");
        assertThat(calls).containsExactly("LEFT", "TURN", "DROP", "q z", "TURN_BACK");
    }
}
