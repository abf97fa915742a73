package dgmtap.screen;

import dgmtap.filter.Filter;
import dgmtap.journal.Journal;
import dgmtap.journal.Selection;
import dgmtap.screen.tab.BreakpointControl;
import dgmtap.screen.tab.HeldTab;
import dgmtap.screen.tab.Navigator;
import dgmtap.screen.tab.Tab;
import dgmtap.screen.tab.Tabs;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.Prompt;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import dgmtap.terminal.View;
import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The frame around the tabs: the tab bar, the filter, the status line and the footer, and the keys that all share. */
public final class MainScreen implements View {
    private static final int MIN_COLUMNS = 60;
    private static final int MIN_ROWS = 14;

    private final Journal journal;
    private final TrafficSource source;
    private final Notices notices;
    private final Navigator navigator;
    private final Exporter exporter;
    private final List<Tab> tabs;
    private final @Nullable HeldTab heldTab;
    private final List<String> filters = new ArrayList<>();
    private @Nullable Prompt prompt;
    private @Nullable TextOverlay sheet;
    private boolean wasHolding;
    private boolean isDone;

    public MainScreen(Journal journal, TrafficSource source, Notices notices) {
        this.journal = journal;
        this.source = source;
        this.notices = notices;
        this.navigator = new Navigator(journal, notices);
        this.exporter = new Exporter(journal, notices, source.holdsSecrets());
        this.heldTab = source.breakpointControl() == null
                ? null
                : new HeldTab(source.breakpointControl(), navigator, asked -> prompt = asked);
        this.tabs = Stream.<Tab>concat(Tabs.create(navigator, source.isLive()).stream(), Stream.ofNullable(heldTab))
                .toList();
        navigator.follow(source.isLive());
    }

    public void setFilter(Filter filter, boolean hidesIdle) {
        navigator.setFilter(filter, hidesIdle);
    }

    /** An export that is under way is finished rather than cut short. */
    public void awaitExports() {
        exporter.await();
    }

    @Override
    public void draw(Area screen) {
        if (screen.width() < MIN_COLUMNS || screen.height() < MIN_ROWS) {
            screen.paragraph(Look.PLAIN, "The window is too small. Make it 80x24 or more, or press q.");
            return;
        }
        synchronized (journal) {
            noticeHolding();
            drawTabBar(screen.row(0));
            boolean isFiltered =
                    sheet == null && !journal.selection().filter().text().isEmpty();
            if (isFiltered) {
                drawFilter(screen.row(1));
            }
            Area body = screen.rows(0, screen.height() - 2).below(isFiltered ? 2 : 1);
            if (sheet != null) {
                sheet.draw(body);
            } else {
                tabs.get(navigator.tab()).draw(body);
            }
            drawBottom(screen, body);
        }
    }

    /** A message that is held wants attention, unless the user is busy typing or reading. */
    private void noticeHolding() {
        BreakpointControl proxy = source.breakpointControl();
        if (proxy != null && prompt == null && sheet == null) {
            if (proxy.heldCount() > 0 && !wasHolding) {
                navigator.openTab(tabs.indexOf(heldTab));
            }
            wasHolding = proxy.heldCount() > 0;
        }
    }

    private void drawTabBar(Area row) {
        for (int i = 0; i < tabs.size(); i++) {
            int tab = i;
            Look look =
                    tab == navigator.tab() && sheet == null ? Look.ACCENT.bold().reversed() : Look.PLAIN;
            row.button(look.equals(Look.PLAIN) ? Look.FAINT : look, " " + (tab + 1), () -> open(tab))
                    .button(
                            look,
                            " " + tabs.get(tab).title() + (row.width() < 100 && heldTab != null ? "" : " "),
                            () -> open(tab));
        }
        Area rest = row.rest();
        String state = state();
        rest.addRight(state.equals("PAUSED") ? Look.WARNING : Look.GOOD.bold(), state + " ");
        Area name = rest.columns(1, rest.width() - state.length() - 3);
        if (name.width() >= 8) {
            name.addRight(Look.FAINT, Columns.cut(Sanitiser.clean(source.name()), name.width()));
        }
    }

    private String state() {
        double progress = source.progress().getAsDouble();
        if (journal.isFinished()) {
            return source.isLive() ? "ENDED" : "";
        } else if (source.isLive()) {
            return navigator.isFollowing() ? "LIVE" : "PAUSED";
        }
        return progress < 0 ? "loading" : "loading " + (int) (100 * progress) + "%";
    }

    private void drawFilter(Area row) {
        Selection selection = journal.selection();
        double progress = journal.filterProgress();
        String count = " " + Words.number(selection.messageCount()) + " shown"
                + (progress < 0.99 ? ", filtering " + (int) (100 * progress) + "% " : " ");
        String state = selection.failure().map(failure -> " " + failure + " ").orElse(count);
        row.addRight(selection.failure().isPresent() ? Look.BAD : Look.FAINT, state);
        Area text = row.columns(0, row.width() - state.length());
        text.onClick(this::askForFilter);
        if (!navigator.filter().text().isEmpty()) {
            text.add(Look.FAINT, " Filter: ")
                    .add(Look.ACCENT.bold(), navigator.filter().text() + "  ");
        }
        text.add(Look.FAINT, navigator.hidesIdle() ? " Idle messages are hidden." : "");
    }

    private void drawBottom(Area screen, Area body) {
        if (prompt != null) {
            // Nothing behind a prompt may be clicked.
            screen.onClick(() -> {});
            prompt.draw(screen);
            return;
        }
        notices.current()
                .filter(any -> sheet == null && (journal.end() > 0 || navigator.tab() != Navigator.MESSAGES_TAB))
                .ifPresent(text -> {
                    int rowCount = Math.min(
                            3, body.columns(1, body.width() - 2).wrap(text).size());
                    Area box = body.below(body.height() - rowCount).fill(Look.ACCENT.reversed(), " ");
                    box.columns(1, body.width() - 2).paragraph(Look.ACCENT.reversed(), text);
                });
        Area status = screen.row(screen.height() - 2);
        StatusLine.draw(status, journal.summary());
        status.add(Look.WARNING, journal.first() > 0 ? " (the oldest are forgotten)" : "");
        KeyBinding.drawFooter(screen.row(screen.height() - 1), bindings(), sheet == null ? essentials() : List.of());
    }

    private List<KeyBinding> essentials() {
        return List.of(
                new KeyBinding("? F1", "help", () -> sheet = TextOverlay.help()),
                new KeyBinding("q Ctrl-c", "quit", () -> isDone = true));
    }

    private List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(
                sheet != null ? sheet.bindings() : tabs.get(navigator.tab()).bindings());
        IntStream.range(0, tabs.size())
                .forEach(tab -> bindings.add(new KeyBinding(Integer.toString(tab + 1), () -> open(tab))));
        if (sheet != null) {
            bindings.add(new KeyBinding("Escape q ? L Enter Space", "close", () -> sheet = null));
            return bindings;
        }
        if (navigator.canGoBack()) {
            bindings.add(new KeyBinding("Backspace", "back", navigator::back));
        }
        bindings.add(new KeyBinding("/", "filter", this::askForFilter));
        bindings.add(new KeyBinding("n", "finding", () -> nextFinding(1)));
        bindings.add(new KeyBinding("N", () -> nextFinding(-1)));
        if (source.isLive()) {
            bindings.add(new KeyBinding(
                    "Space",
                    navigator.isFollowing() ? "pause" : "follow",
                    () -> navigator.follow(!navigator.isFollowing())));
        }
        if (heldTab != null) {
            bindings.add(new KeyBinding("b", "break", heldTab::askForBreakpoint));
        }
        bindings.add(new KeyBinding(
                "h",
                navigator.hidesIdle() ? "show idle" : "hide idle",
                () -> setFilter(navigator.filter(), !navigator.hidesIdle())));
        bindings.add(new KeyBinding(
                "Escape",
                navigator.filter().text().isEmpty() ? "" : "clear filter",
                () -> setFilter(Filter.ALL, navigator.hidesIdle())));
        bindings.add(new KeyBinding("e", "export", () -> prompt = exporter.prompt()));
        bindings.add(
                new KeyBinding("L", notices.lines().isEmpty() ? "" : "log", () -> sheet = TextOverlay.log(notices)));
        return bindings;
    }

    private void open(int tab) {
        sheet = null;
        navigator.openTab(tab);
    }

    /** The tabs that follow the selection stay; the others give way to the list. */
    private void nextFinding(int direction) {
        navigator.nextFinding(direction);
        if (!tabs.get(navigator.tab()).staysOpenOnNextFinding()) {
            navigator.openTab(Navigator.MESSAGES_TAB);
        }
    }

    private void askForFilter() {
        prompt = Prompt.forFilter("Filter:", navigator.filter().text(), journal.protocols(), filter -> {
                    filters.remove(filter.text());
                    filters.addAll(filter.text().isEmpty() ? List.of() : List.of(filter.text()));
                    setFilter(filter, navigator.hidesIdle());
                })
                .recalling(filters);
    }

    @Override
    public void press(String key) {
        synchronized (journal) {
            notices.hint("");
            if (prompt != null) {
                prompt.press(key);
                prompt = prompt.isClosed() ? null : prompt;
            } else {
                KeyBinding.dispatch(
                        Stream.concat(bindings().stream(), essentials().stream())
                                .toList(),
                        key);
            }
        }
    }

    @Override
    public void click(Runnable action) {
        synchronized (journal) {
            action.run();
        }
    }

    @Override
    public boolean isChanging() {
        synchronized (journal) {
            return !journal.isFinished() || journal.filterProgress() < 1;
        }
    }

    @Override
    public boolean isDone() {
        return isDone;
    }
}
