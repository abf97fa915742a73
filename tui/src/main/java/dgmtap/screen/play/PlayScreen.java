package dgmtap.screen.play;

import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.screen.pane.BoardPane;
import dgmtap.screen.pane.ChatPane;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.PaneTitle;
import dgmtap.screen.widget.Prompt;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.terminal.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The screen on which a person plays: their board and next piece, the opponents' boards, and the chat. */
public final class PlayScreen implements View {
    private static final int NEXT_COLUMNS = 10;
    private static final int MIN_CHAT_ROWS = 5;

    private final GameControls game;
    private @Nullable Prompt prompt;
    private boolean isDone;

    public PlayScreen(GameControls game) {
        this.game = game;
    }

    @Override
    public void draw(Area screen) {
        Area body = screen.rows(0, screen.height() - 1);
        List<Insight.Snapshot> boards = game.boards();
        Area chat = body;
        if (!boards.isEmpty()) {
            BoardPane large = new BoardPane(boards.get(0), true);
            BoardPane own = large.height() <= body.height() ? large : new BoardPane(boards.get(0), false);
            own.draw(body);
            game.nextPiece().ifPresent(piece -> drawNext(body.columns(own.width(), NEXT_COLUMNS), piece));
            Area others = body.columns(own.width() + NEXT_COLUMNS, body.width());
            chat = body.columns(own.width(), body.width())
                    .below(Math.max(MIN_CHAT_ROWS, drawOpponents(others, boards.subList(1, boards.size()))));
        }
        PaneTitle.draw(
                chat.rule(),
                game.isOver() ? "Over" : boards.isEmpty() ? "Waiting for the game" : "Chat",
                game.isOver());
        ChatPane.draw(chat.part(1, 1, chat.width() - 2, chat.height() - 2), game.chat());
        if (prompt != null) {
            prompt.draw(screen);
        } else {
            KeyBinding.drawFooter(screen.row(screen.height() - 1), bindings(), List.of());
        }
    }

    private static void drawNext(Area area, Grid piece) {
        area.row(0).add(CellStyle.FAINT, "Next");
        for (int y = 0; y < piece.height(); y++) {
            Area line = area.row(1 + piece.height() - y);
            for (int x = 0; x < piece.width(); x++) {
                Grid.Tile tile = piece.tile(x, y);
                line.add(CellStyle.of(BoardPane.colourOf(tile)), tile == Grid.Tile.EMPTY ? "  " : "██");
            }
        }
    }

    /** Draws as many of the boards as fit side by side, and returns their height in rows. */
    private static int drawOpponents(Area area, List<Insight.Snapshot> boards) {
        int rowCount = 0;
        for (int i = 0; i < boards.size(); i++) {
            BoardPane large = new BoardPane(boards.get(i), true);
            boolean fits =
                    large.width() * boards.size() <= area.width() && large.height() + MIN_CHAT_ROWS <= area.height();
            BoardPane panel = new BoardPane(boards.get(i), fits);
            if ((i + 1) * panel.width() <= area.width() + 1) {
                panel.draw(area.columns(i * panel.width(), panel.width()));
            }
            rowCount = panel.height();
        }
        return rowCount;
    }

    private List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>();
        if (!game.isOver() && !game.boards().isEmpty()) {
            bindings.add(new KeyBinding(Shortcut.PIECE_LEFT, "left", () -> game.press(GameControls.Button.LEFT)));
            bindings.add(new KeyBinding(Shortcut.PIECE_RIGHT, "right", () -> game.press(GameControls.Button.RIGHT)));
            bindings.add(new KeyBinding(Shortcut.TURN, "turn", () -> game.press(GameControls.Button.TURN)));
            bindings.add(
                    new KeyBinding(Shortcut.TURN_BACK, "turn back", () -> game.press(GameControls.Button.TURN_BACK)));
            bindings.add(new KeyBinding(Shortcut.LOWER, "lower", () -> game.press(GameControls.Button.DOWN)));
            bindings.add(new KeyBinding(Shortcut.DROP_PIECE, "drop", () -> game.press(GameControls.Button.DROP)));
        }
        if (!game.isOver()) {
            bindings.add(new KeyBinding(Shortcut.CHAT, "chat", () -> prompt = new Prompt("Say:", "", this::say)));
        }
        bindings.add(new KeyBinding(Shortcut.QUIT, "quit", () -> isDone = true));
        return bindings;
    }

    private void say(String text) throws Prompt.RejectedInputException {
        Optional<String> problem = text.isBlank() ? Optional.empty() : game.say(text);
        if (problem.isPresent()) {
            throw new Prompt.RejectedInputException(problem.get(), 0);
        }
    }

    @Override
    public void press(String key) {
        if (prompt == null) {
            KeyBinding.dispatch(bindings(), key);
        } else {
            prompt.press(key);
            prompt = prompt.isClosed() ? null : prompt;
        }
    }

    @Override
    public boolean isChanging() {
        return true;
    }

    @Override
    public boolean isDone() {
        return isDone;
    }
}
