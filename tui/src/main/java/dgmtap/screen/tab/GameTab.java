package dgmtap.screen.tab;

import static java.util.Objects.requireNonNull;

import dgmtap.journal.GameTimeline;
import dgmtap.journal.Journal;
import dgmtap.protocol.Insight;
import dgmtap.screen.pane.BoardPane;
import dgmtap.screen.pane.ChatPane;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.PaneTitle;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Shows all boards of a game side by side, with its chat: live, at the selected message, or at a chosen round. */
final class GameTab implements Tab {
    private static final int MIN_CHAT_COLUMNS = 24;
    private static final int MIN_CHAT_ROWS = 6;
    private static final int PAGE_ROUNDS = 10;

    private final Navigator navigator;
    private final Journal journal;
    private final boolean isLive;
    private @Nullable SteppedRound stepped;
    private int firstPlayer;
    private boolean hasMorePlayers;

    /** The round that the user stepped to. It applies only while the navigator stays at {@code currentPosition}. */
    private record SteppedRound(GameTimeline game, long round, long currentPosition) {}

    /** What to draw: a game, one board for each player, and the position up to which the chat is shown. */
    private record GameState(GameTimeline game, List<GameTimeline.RecordedBoard> recordedBoards, long position) {
        long round() {
            return recordedBoards.stream()
                    .mapToLong(recorded -> recorded.snapshot().round())
                    .max()
                    .orElseThrow();
        }
    }

    GameTab(Navigator navigator, boolean isLive) {
        this.isLive = isLive;
        this.navigator = navigator;
        this.journal = navigator.journal;
    }

    @Override
    public String title() {
        return "Game";
    }

    @Override
    public boolean staysOpenOnNextFinding() {
        return true;
    }

    private Optional<GameState> state() {
        long currentPosition = navigator.currentPosition();
        if (stepped != null && stepped.currentPosition == currentPosition && !navigator.isFollowing()) {
            List<GameTimeline.RecordedBoard> recordedBoards = stepped.game.atRound(stepped.round);
            return Optional.of(new GameState(
                    stepped.game,
                    recordedBoards,
                    stepped.round == stepped.game.lastRound() ? journal.end() : latest(recordedBoards)));
        }
        OptionalLong selectedPosition = navigator.selectedPosition();
        Long connection = selectedPosition.isEmpty() || navigator.isFollowing()
                ? null
                : journal.get(selectedPosition.getAsLong()).place().connection();
        return journal.games()
                .gameAt(currentPosition, connection)
                .map(game -> new GameState(game, game.atPosition(currentPosition), currentPosition));
    }

    private static long latest(List<GameTimeline.RecordedBoard> recordedBoards) {
        return recordedBoards.stream()
                .mapToLong(GameTimeline.RecordedBoard::position)
                .max()
                .orElseThrow();
    }

    @Override
    public void draw(Area area) {
        GameState state = state().orElse(null);
        if (state == null) {
            String text = journal.isFinished()
                    ? "There are no boards: they need a game with boards, and its"
                            + " players' IDs. A filtered trace has none."
                    : "No boards so far.";
            area.part(2, 1, area.width() - 4, 2).paragraph(CellStyle.PLAIN, text);
            drawChat(area.below(3), journal.games().chat(null, navigator.currentPosition()));
            return;
        }
        List<GameTimeline> games = journal.games().all();
        area.row(0)
                .add(CellStyle.STRONG, " " + state.game.room().name())
                .add(games.size() > 1 ? "  game " + (games.indexOf(state.game) + 1) + " of " + games.size() : "")
                .add("  round " + state.round() + " of " + state.game.lastRound())
                .add(
                        CellStyle.FAINT,
                        state.position < state.game.firstPosition() ? "  (it begins after the selected message)" : "");
        area.onWheel(direction -> step(state, direction));
        List<Insight.Snapshot> boards = state.recordedBoards.stream()
                .map(GameTimeline.RecordedBoard::snapshot)
                .toList();
        Area taken = drawBoards(area.below(1), boards);
        Area below = area.below(1 + taken.height());
        for (Insight.Snapshot board : boards) {
            if (!board.remark().isEmpty()) {
                below = below.paragraph(CellStyle.WARNING, " " + board.player() + ": " + board.remark());
            }
        }
        Area beside = area.part(taken.width() + 1, 1, area.width(), taken.height());
        drawChat(
                beside.width() >= MIN_CHAT_COLUMNS ? beside : below,
                journal.games().chat(state.game.room(), state.position));
    }

    /** Draws as many boards as fit, large if that leaves space for the chat, and returns the area that they cover. */
    private Area drawBoards(Area area, List<Insight.Snapshot> boards) {
        BoardPane large = new BoardPane(boards.get(0), true);
        int spareColumns = area.width() - large.width() * boards.size();
        int spareRows = area.height() - large.height() - 2;
        boolean isLarge =
                spareRows >= 0 && spareColumns >= 0 && (spareColumns > MIN_CHAT_COLUMNS || spareRows >= MIN_CHAT_ROWS);
        BoardPane sample = new BoardPane(boards.get(0), isLarge);
        int count = Area.clamp(area.width() / sample.width(), 1, boards.size());
        hasMorePlayers = count < boards.size();
        firstPlayer = Area.clamp(firstPlayer, 0, boards.size() - count);
        for (int i = 0; i < count; i++) {
            new BoardPane(boards.get(firstPlayer + i), isLarge).draw(area.columns(i * sample.width(), sample.width()));
        }
        return area.part(0, 0, count * sample.width(), sample.height());
    }

    private static void drawChat(Area area, List<Insight.Chat> chat) {
        PaneTitle.draw(area.rule(), "Chat", false);
        ChatPane.draw(area.part(1, 1, area.width() - 2, area.height()), chat);
    }

    @Override
    public List<KeyBinding> bindings() {
        GameState state = state().orElse(null);
        if (state == null) {
            return List.of();
        }
        boolean hasOthers = journal.games().all().size() > 1;
        return List.of(
                new KeyBinding(Shortcut.PREVIOUS_ROUND, "round before", () -> step(state, -1)),
                new KeyBinding(Shortcut.NEXT_ROUND, "after", () -> step(state, 1)),
                new KeyBinding(Shortcut.PAGE_UP, () -> step(state, -PAGE_ROUNDS)),
                new KeyBinding(Shortcut.PAGE_DOWN, () -> step(state, PAGE_ROUNDS)),
                new KeyBinding(Shortcut.FIRST, () -> stepTo(state.game, 0)),
                new KeyBinding(Shortcut.LAST_ROUND, "last", () -> toEnd(state.game)),
                new KeyBinding(Shortcut.NEXT_GAME, hasOthers ? "next game" : "", () -> switchGame(state.game, 1)),
                new KeyBinding(Shortcut.PREVIOUS_GAME, () -> switchGame(state.game, -1)),
                new KeyBinding(Shortcut.NEXT_PLAYERS, hasMorePlayers ? "more players" : "", () -> firstPlayer++),
                new KeyBinding(Shortcut.PREVIOUS_PLAYERS, () -> firstPlayer--),
                new KeyBinding(Shortcut.OPEN_ROUND, "open", () -> open(latest(state.recordedBoards))));
    }

    private void toEnd(GameTimeline game) {
        stepTo(game, game.lastRound());
        navigator.follow(isLive);
    }

    private void open(long position) {
        navigator.jump(position < journal.first() ? OptionalLong.empty() : OptionalLong.of(position));
    }

    private void step(GameState state, int count) {
        boolean hasStepped =
                stepped != null && stepped.game == state.game && stepped.currentPosition == navigator.currentPosition();
        stepTo(state.game, (hasStepped ? requireNonNull(stepped).round : state.round()) + count);
    }

    private void switchGame(GameTimeline game, int count) {
        List<GameTimeline> games = journal.games().all();
        GameTimeline next = games.get(Math.floorMod(games.indexOf(game) + count, games.size()));
        stepTo(next, next.lastRound());
    }

    private void stepTo(GameTimeline game, long wanted) {
        long round = Math.max(0, Math.min(game.lastRound(), wanted));
        navigator.moveTo(latest(game.atRound(round)));
        stepped = new SteppedRound(game, round, navigator.currentPosition());
    }
}
