package dgmtap.screen;

import dgmtap.filter.Filter;
import dgmtap.journal.FilteredEntries;
import dgmtap.journal.Journal;
import dgmtap.screen.tab.BreakpointControl;
import dgmtap.screen.tab.HeldTab;
import dgmtap.screen.tab.Navigator;
import dgmtap.screen.tab.Tab;
import dgmtap.screen.tab.Tabs;
import dgmtap.screen.widget.Clipboard;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.Overlay;
import dgmtap.screen.widget.Prompt;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.terminal.View;
import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The screen on which a user browses a journal. It draws what surrounds the open tab, and handles the keys that all
 * tabs share. It holds the journal's monitor while it draws or handles input, so tabs and panes need no locking.
 *
 * <pre>
 * tab bar, the source's name and its state
 * filter, if one is set
 * the open tab, or an overlay such as the help
 * breakpoint, if one is set
 * status line
 * footer with the keys, or a prompt
 * </pre>
 */
public final class MainScreen implements View {
    private static final int MIN_COLUMNS = 60;
    private static final int MIN_ROWS = 14;

    final Navigator navigator;

    private final Journal journal;
    private final TrafficSource source;
    private final Notices notices;
    private final ExportAction exportAction;
    private final List<Tab> tabs;
    private final @Nullable HeldTab heldTab;
    private final SearchAction search;
    private final Clipboard clipboard;
    private @Nullable Prompt prompt;
    private @Nullable Overlay overlay;
    private boolean wasHolding;
    private boolean isDone;

    /** Opens on the list of messages, which follows the newest one if the source is live. */
    public MainScreen(Journal journal, TrafficSource source, Notices notices) {
        this.journal = journal;
        this.source = source;
        this.notices = notices;
        this.navigator = new Navigator(journal, notices);
        this.exportAction = new ExportAction(journal, notices, source.holdsSecrets());
        this.search = new SearchAction(journal, navigator, notices, asked -> prompt = asked);
        this.clipboard = new Clipboard(notices);
        this.heldTab = source.breakpointControl() == null
                ? null
                : new HeldTab(source.breakpointControl(), navigator, asked -> prompt = asked);
        this.tabs = Stream.<Tab>concat(
                        Tabs.create(navigator, source.isLive(), clipboard, opened -> overlay = opened).stream(),
                        Stream.ofNullable(heldTab))
                .toList();
        navigator.follow(source.isLive());
    }

    /**
     * Sets the filter, and whether idle messages are hidden when there is none. Call it before or on the display's
     * thread.
     */
    public void setFilter(Filter filter, boolean hidesIdle) {
        navigator.hideIdle(hidesIdle);
        navigator.setFilter(filter);
    }

    /** Returns the screen that takes this one's place, for another journal of the same traffic. */
    MainScreen successor(Journal other) {
        MainScreen next = new MainScreen(other, source, notices);
        next.exportAction.succeed(exportAction);
        next.wasHolding = wasHolding;
        if (heldTab != null && next.heldTab != null) {
            next.heldTab.succeed(heldTab);
        }
        return next;
    }

    boolean isPrompting() {
        return prompt != null;
    }

    /** Blocks until all exports are written. Call it before the process exits, so that no file is cut short. */
    public void awaitExports() {
        exportAction.await();
    }

    @Override
    public void draw(Area screen) {
        if (screen.width() < MIN_COLUMNS || screen.height() < MIN_ROWS) {
            screen.paragraph(CellStyle.PLAIN, "The window is too small. Make it 80x24 or more, or press q.");
            return;
        }
        synchronized (journal) {
            openHeldTabOnNewHold();
            search.update();
            drawTabBar(screen.row(0));
            boolean isFiltered =
                    overlay == null && !journal.filtered().filter().text().isEmpty();
            if (isFiltered) {
                drawFilter(screen.row(1));
            }
            boolean isArmed = heldTab != null && heldTab.isArmed();
            Area body = screen.rows(0, screen.height() - (isArmed ? 3 : 2)).below(isFiltered ? 2 : 1);
            if (heldTab != null && isArmed) {
                heldTab.drawBreakpoint(screen.row(screen.height() - 3));
            }
            if (overlay != null) {
                overlay.draw(body);
            } else {
                tabs.get(navigator.tab()).draw(body);
            }
            drawBottom(screen, body);
        }
    }

    /** Opens the Held tab when the proxy starts to hold a message, but not while a prompt or an overlay is open. */
    private void openHeldTabOnNewHold() {
        BreakpointControl proxy = source.breakpointControl();
        if (proxy != null && prompt == null && overlay == null) {
            if (proxy.heldCount() > 0 && !wasHolding) {
                navigator.openTab(tabs.indexOf(heldTab));
            }
            wasHolding = proxy.heldCount() > 0;
        }
    }

    private void drawTabBar(Area row) {
        for (int i = 0; i < tabs.size(); i++) {
            int tab = i;
            CellStyle style = tab == navigator.tab() && overlay == null
                    ? CellStyle.ACCENT.bold().reversed()
                    : CellStyle.PLAIN;
            row.button(style.equals(CellStyle.PLAIN) ? CellStyle.FAINT : style, " " + (tab + 1), () -> open(tab))
                    .button(
                            style,
                            " " + tabs.get(tab).title() + (row.width() < 100 && heldTab != null ? "" : " "),
                            () -> open(tab));
        }
        Area rest = row.rest();
        String state = state();
        rest.addRight(state.equals("PAUSED") ? CellStyle.WARNING : CellStyle.GOOD.bold(), state + " ");
        Area name = rest.columns(1, rest.width() - state.length() - 3);
        if (name.width() >= 8) {
            name.addRight(CellStyle.FAINT, Columns.cut(Sanitiser.clean(source.name()), name.width()));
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
        FilteredEntries filtered = journal.filtered();
        double progress = journal.filterProgress();
        String count = " " + Words.number(filtered.messageCount()) + " shown"
                + (progress < 0.99 ? ", filtering " + (int) (100 * progress) + "% " : " ");
        String state = filtered.failure().map(failure -> " " + failure + " ").orElse(count);
        row.addRight(filtered.failure().isPresent() ? CellStyle.BAD : CellStyle.FAINT, state);
        Area text = row.columns(0, row.width() - state.length());
        text.onClick(this::promptForFilter);
        if (!navigator.filter().text().isEmpty()) {
            text.add(CellStyle.FAINT, " Filter: ")
                    .add(CellStyle.ACCENT.bold(), navigator.filter().text() + "  ");
        }
        text.add(CellStyle.FAINT, navigator.hidesIdle() ? " Idle messages are hidden." : "");
    }

    private void drawBottom(Area screen, Area body) {
        if (prompt != null) {
            // Nothing behind a prompt may be clicked.
            screen.onClick(() -> {});
            prompt.draw(screen);
            return;
        }
        notices.current()
                .filter(text ->
                        overlay == null && !(showsLogInList() && notices.lines().contains(text)))
                .ifPresent(text -> {
                    int rowCount = Math.min(
                            3, body.columns(1, body.width() - 2).wrap(text).size());
                    Area box = body.below(body.height() - rowCount).fill(CellStyle.ACCENT.reversed(), " ");
                    box.columns(1, body.width() - 2).paragraph(CellStyle.ACCENT.reversed(), text);
                });
        Area status = screen.row(screen.height() - 2);
        StatusLine.draw(status, journal.summary());
        status.add(CellStyle.WARNING, journal.first() > 0 ? " (the oldest are forgotten)" : "");
        KeyBinding.drawFooter(
                screen.row(screen.height() - 1), bindings(), overlay == null ? essentialBindings() : List.of());
    }

    /** Until the first entry comes, the Messages tab shows the log in place of its list. */
    private boolean showsLogInList() {
        return journal.end() == 0 && navigator.tab() == Navigator.MESSAGES_TAB;
    }

    private List<KeyBinding> essentialBindings() {
        return List.of(
                new KeyBinding(Shortcut.HELP, "help", () -> overlay = TextOverlay.help()),
                new KeyBinding(Shortcut.QUIT, "quit", () -> isDone = true));
    }

    /** Returns the keys that work at the moment, in order of priority. */
    private List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(
                overlay != null ? overlay.bindings() : tabs.get(navigator.tab()).bindings());
        if (overlay != null) {
            bindings.add(new KeyBinding(Shortcut.CLOSE, "close", () -> overlay = null));
            return bindings;
        }
        if (navigator.canGoBack()) {
            bindings.add(new KeyBinding(Shortcut.BACK, "back", navigator::back));
        }
        bindings.add(new KeyBinding(Shortcut.FILTER, "filter", this::promptForFilter));
        bindings.add(new KeyBinding(Shortcut.NEXT_FINDING, "finding", () -> nextFinding(1)));
        bindings.add(new KeyBinding(Shortcut.PREVIOUS_FINDING, () -> nextFinding(-1)));
        bindings.addAll(search.bindings());
        if (source.isLive()) {
            bindings.add(new KeyBinding(
                    Shortcut.PAUSE,
                    navigator.isFollowing() ? "pause" : "follow",
                    () -> navigator.follow(!navigator.isFollowing())));
        }
        if (heldTab != null) {
            bindings.add(new KeyBinding(Shortcut.BREAKPOINT, "break", heldTab::promptForBreakpoint));
        }
        bindings.add(new KeyBinding(
                Shortcut.HIDE_IDLE,
                navigator.hidesIdle() ? "show idle" : "hide idle",
                () -> navigator.hideIdle(!navigator.hidesIdle())));
        bindings.add(new KeyBinding(
                Shortcut.CLEAR_FILTER,
                navigator.filter().text().isEmpty() ? "" : "clear filter",
                () -> navigator.setFilter(Filter.ALL)));
        bindings.add(new KeyBinding(Shortcut.EXPORT_TRACE, "export", () -> prompt = exportAction.promptForTrace()));
        bindings.add(new KeyBinding(Shortcut.EXPORT_PACKETS, "save packets", this::promptForPacketFile));
        bindings.add(new KeyBinding(
                Shortcut.GO_TO_PACKET,
                "packet",
                () -> prompt = new PacketPrompt(journal, navigator, notices).create()));
        bindings.add(new KeyBinding(
                Shortcut.LOG, notices.lines().isEmpty() ? "" : "log", () -> overlay = TextOverlay.log(notices)));
        return bindings;
    }

    private void open(int tab) {
        overlay = null;
        navigator.openTab(tab);
    }

    /** Selects the next (1) or previous (-1) finding, and opens the list unless the open tab shows the selection. */
    private void nextFinding(int direction) {
        navigator.nextFinding(direction);
        if (!tabs.get(navigator.tab()).staysOpenOnNextFinding()) {
            navigator.openTab(Navigator.MESSAGES_TAB);
        }
    }

    private void promptForFilter() {
        prompt = Prompt.forFilter(
                        "Filter:",
                        navigator.filter().text(),
                        journal.protocols(),
                        journal.summary().protocols().keySet(),
                        navigator::setFilter)
                .withHistory(navigator.filterHistory());
    }

    private void promptForPacketFile() {
        source.packetExport()
                .whyUnavailable()
                .ifPresentOrElse(
                        notices::hint,
                        () -> prompt = exportAction.promptForPackets(source.packetExport(), navigator.filter()));
    }

    @Override
    public void press(String key) {
        synchronized (journal) {
            notices.hint("");
            if (prompt != null) {
                prompt.press(key);
                prompt = prompt.isClosed() ? null : prompt;
            } else if (Shortcut.OPEN_TAB.has(key) && Integer.parseInt(key) <= tabs.size()) {
                open(Integer.parseInt(key) - 1);
            } else {
                KeyBinding.dispatch(
                        Stream.concat(bindings().stream(), essentialBindings().stream())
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
    public Optional<String> takeCopiedText() {
        return clipboard.take();
    }

    @Override
    public boolean isChanging() {
        synchronized (journal) {
            return !journal.isFinished() || journal.filterProgress() < 1 || search.isRunning();
        }
    }

    @Override
    public boolean isDone() {
        return isDone;
    }
}
