package dgmtap.screen;

import dgmtap.filter.Filter;
import dgmtap.journal.Journal;
import dgmtap.screen.tab.Viewpoint;
import dgmtap.screen.widget.Notices;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.terminal.View;
import dgmtap.text.Sanitiser;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Shows a main screen, and replaces it whenever its traffic is decoded again. The new one opens where the old one was.
 * A problem with the new definitions covers the status line until it is solved.
 */
public final class ReloadingScreen implements View {
    private static final int MAX_PROBLEM_ROWS = 4;

    private final Reloader reloader;
    private MainScreen screen;
    /** Where the user was, until the new journal has got that far or the user moves on. */
    private @Nullable Viewpoint sought;

    private Optional<String> shownProblem = Optional.empty();

    public ReloadingScreen(Journal first, TrafficSource source, Notices notices, Reloader reloader) {
        this.screen = new MainScreen(first, source, notices);
        this.reloader = reloader;
    }

    /** Does what {@link MainScreen#setFilter} does. */
    public void setFilter(Filter filter, boolean hidesIdle) {
        screen.setFilter(filter, hidesIdle);
    }

    /** Blocks until all exports are written. */
    public void awaitExports() {
        screen.awaitExports();
    }

    @Override
    public void draw(Area area) {
        if (canReload()) {
            reloader.reload().ifPresent(this::replaceScreen);
        }
        if (sought != null && sought.select(screen.navigator)) {
            sought = null;
        }
        screen.draw(area);
        shownProblem = reloader.problem();
        if (!screen.isPrompting()) {
            shownProblem.ifPresent(problem -> drawProblem(area, Sanitiser.clean(problem)));
        }
    }

    /** What the user is typing would be lost with the old screen. */
    private boolean canReload() {
        return reloader.hasChanged() && !screen.isPrompting();
    }

    private void replaceScreen(Journal journal) {
        Viewpoint viewpoint = Viewpoint.leave(screen.navigator, sought);
        screen = screen.successor(journal);
        viewpoint.restore(screen.navigator);
        sought = viewpoint;
    }

    private static void drawProblem(Area area, String problem) {
        int width = area.width() - 2;
        int rowCount =
                Math.min(MAX_PROBLEM_ROWS, area.columns(1, width).wrap(problem).size());
        CellStyle style = CellStyle.BAD.reversed();
        Area box = area.rows(area.height() - 1 - rowCount, rowCount).fill(style, " ");
        box.columns(1, width).paragraph(style, problem);
    }

    @Override
    public void press(String key) {
        sought = null;
        screen.press(key);
    }

    @Override
    public void click(Runnable action) {
        sought = null;
        screen.click(action);
    }

    @Override
    public Optional<String> takeCopiedText() {
        return screen.takeCopiedText();
    }

    @Override
    public boolean isChanging() {
        return screen.isChanging();
    }

    @Override
    public boolean isOutdated() {
        return canReload() || !reloader.problem().equals(shownProblem);
    }

    @Override
    public boolean isDone() {
        return screen.isDone();
    }
}
