package dgmtap.screen.tab;

import static java.util.Objects.requireNonNull;

import dgmtap.journal.Journal;
import dgmtap.journal.Timeline;
import dgmtap.protocol.Insight;
import dgmtap.screen.pane.BoardPane;
import dgmtap.screen.pane.ChatPane;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.PaneTitle;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** All boards of a game side by side, with its chat: live, as of the selected message, or as of a round. */
final class GameTab implements Tab {
    private static final int MIN_CHAT_COLUMNS = 24;
    private static final int MIN_CHAT_ROWS = 6;
    private static final int PAGE_ROUNDS = 10;

    private final Navigator navigator;
    private final Journal journal;
    private final boolean isLive;
    private @Nullable Stop stop;
    private int firstPlayer;
    private boolean hasMorePlayers;

    /** The round that was stepped to. It holds for as long as the selection stays where the step put it. */
    private record Stop(Timeline game, long round, long now) {}

    private record Scene(Timeline game, List<Timeline.Still> stills, long position) {
        long round() {
            return stills.stream()
                    .mapToLong(still -> still.snapshot().round())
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

    private Optional<Scene> scene() {
        long now = navigator.now();
        if (stop != null && stop.now == now && !navigator.isFollowing()) {
            List<Timeline.Still> stills = stop.game.atRound(stop.round);
            return Optional.of(
                    new Scene(stop.game, stills, stop.round == stop.game.lastRound() ? journal.end() : latest(stills)));
        }
        OptionalLong shown = navigator.shown();
        Long connection = shown.isEmpty() || navigator.isFollowing()
                ? null
                : journal.get(shown.getAsLong()).place().connection();
        return journal.games().around(now, connection).map(game -> new Scene(game, game.atPosition(now), now));
    }

    private static long latest(List<Timeline.Still> stills) {
        return stills.stream().mapToLong(Timeline.Still::position).max().orElseThrow();
    }

    @Override
    public void draw(Area area) {
        Scene scene = scene().orElse(null);
        if (scene == null) {
            String text = journal.isFinished()
                    ? "There are no boards: they need a game with boards, and its"
                            + " players' IDs. A filtered trace has none."
                    : "No boards so far.";
            area.part(2, 1, area.width() - 4, 2).paragraph(Look.PLAIN, text);
            drawChat(area.below(3), journal.games().chat(null, navigator.now()));
            return;
        }
        List<Timeline> games = journal.games().all();
        area.row(0)
                .add(Look.STRONG, " " + scene.game.room().name())
                .add(games.size() > 1 ? "  game " + (games.indexOf(scene.game) + 1) + " of " + games.size() : "")
                .add("  round " + scene.round() + " of " + scene.game.lastRound())
                .add(
                        Look.FAINT,
                        scene.position < scene.game.firstPosition() ? "  (it begins after the selected message)" : "");
        area.onWheel(direction -> step(scene, direction));
        List<Insight.Snapshot> boards =
                scene.stills.stream().map(Timeline.Still::snapshot).toList();
        Area taken = drawBoards(area.below(1), boards);
        Area below = area.below(1 + taken.height());
        for (Insight.Snapshot board : boards) {
            if (!board.remark().isEmpty()) {
                below = below.paragraph(Look.WARNING, " " + board.player() + ": " + board.remark());
            }
        }
        Area beside = area.part(taken.width() + 1, 1, area.width(), taken.height());
        drawChat(
                beside.width() >= MIN_CHAT_COLUMNS ? beside : below,
                journal.games().chat(scene.game.room(), scene.position));
    }

    /** Returns the part that they take. */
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
        Scene scene = scene().orElse(null);
        if (scene == null) {
            return List.of();
        }
        boolean hasOthers = journal.games().all().size() > 1;
        return List.of(
                new KeyBinding("Left Up k", "round before", () -> step(scene, -1)),
                new KeyBinding("Right Down j", "after", () -> step(scene, 1)),
                new KeyBinding("PageUp Ctrl-b", () -> step(scene, -PAGE_ROUNDS)),
                new KeyBinding("PageDown Ctrl-f", () -> step(scene, PAGE_ROUNDS)),
                new KeyBinding("Home g", () -> stepTo(scene.game, 0)),
                new KeyBinding("G End", "last", () -> toEnd(scene.game)),
                new KeyBinding("]", hasOthers ? "next game" : "", () -> turn(scene.game, 1)),
                new KeyBinding("[", () -> turn(scene.game, -1)),
                new KeyBinding(">", hasMorePlayers ? "more players" : "", () -> firstPlayer++),
                new KeyBinding("<", () -> firstPlayer--),
                new KeyBinding("Enter", "open", () -> open(latest(scene.stills))));
    }

    private void toEnd(Timeline game) {
        stepTo(game, game.lastRound());
        navigator.follow(isLive);
    }

    private void open(long position) {
        navigator.jump(position < journal.first() ? OptionalLong.empty() : OptionalLong.of(position));
    }

    private void step(Scene scene, int count) {
        boolean isStopped = stop != null && stop.game == scene.game && stop.now == navigator.now();
        stepTo(scene.game, (isStopped ? requireNonNull(stop).round : scene.round()) + count);
    }

    private void turn(Timeline game, int count) {
        List<Timeline> games = journal.games().all();
        Timeline next = games.get(Math.floorMod(games.indexOf(game) + count, games.size()));
        stepTo(next, next.lastRound());
    }

    private void stepTo(Timeline game, long wanted) {
        long round = Math.max(0, Math.min(game.lastRound(), wanted));
        navigator.moveTo(latest(game.atRound(round)));
        stop = new Stop(game, round, navigator.now());
    }
}
