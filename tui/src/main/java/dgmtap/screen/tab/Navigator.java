package dgmtap.screen.tab;

import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.journal.PositionList;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.screen.pane.DetailPane;
import dgmtap.screen.widget.InputHistory;
import dgmtap.screen.widget.Notices;
import dgmtap.text.Words;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The state that all tabs share: the open tab, the selected entry, the filter, and the history of jumps. It is used on
 * the display's thread, with the journal's monitor held.
 */
public final class Navigator {
    /** The index of the list of messages among the {@link Tabs}. */
    public static final int MESSAGES_TAB = 0;

    private static final int MAX_HISTORY = 100;

    final Journal journal;
    final Notices notices;
    private int tab = MESSAGES_TAB;
    /** Selects what the last jump pointed at, inside its message; null once that has been done. */
    private @Nullable Consumer<DetailPane> selectOnArrival;

    private InputHistory filterHistory = new InputHistory();
    private final Deque<Bookmark> history = new ArrayDeque<>();
    private final Filter notIdle;
    private Filter filter = Filter.ALL;
    private boolean hidesIdle;
    /** What {@link #hidesIdle} returns to when the filter is cleared. */
    private boolean hidesIdleWithoutFilter;

    private boolean isFollowing;
    private boolean hasJumped;
    private long position;

    private record Bookmark(
            int tab, long position, @Nullable String field, Filter filter, boolean hidesIdle) {}

    public Navigator(Journal journal, Notices notices) {
        this.journal = journal;
        this.notices = notices;
        this.notIdle = parse("!idle");
    }

    private Filter parse(String validText) {
        try {
            return Filter.parse(validText, journal.protocols());
        } catch (FilterException e) {
            throw new IllegalStateException(validText, e);
        }
    }

    /** Returns the index of the open tab. */
    public int tab() {
        return tab;
    }

    public void openTab(int index) {
        tab = index;
    }

    PositionList rows() {
        return journal.filtered().rows();
    }

    /**
     * Returns the selected row. If the filter hides the selected position, that is the next row, or the last. The
     * position itself is kept, so that it is selected again under another filter.
     */
    long row() {
        return Math.min(rows().endRow() - 1, isFollowing ? Long.MAX_VALUE : rows().rowFrom(position));
    }

    /** Returns the position in the selected row; empty if no entry passes the filter. */
    public OptionalLong selectedPosition() {
        return rows().isEmpty() ? OptionalLong.empty() : OptionalLong.of(rows().get(row()));
    }

    /** Returns the position up to which boards and chat are shown: the journal's end while following. */
    long currentPosition() {
        return isFollowing ? journal.end() : selectedPosition().orElse(position);
    }

    void moveTo(long target) {
        position = target;
        selectOnArrival = null;
        isFollowing = false;
    }

    /** Selects a position, and has the list show the rows around it. */
    void jumpTo(long target) {
        moveTo(target);
        hasJumped = true;
    }

    public boolean isFollowing() {
        return isFollowing;
    }

    /** Sets whether the selection follows the newest entry. */
    public void follow(boolean wanted) {
        position = selectedPosition().orElse(position);
        isFollowing = wanted;
    }

    public Filter filter() {
        return filter;
    }

    public boolean hidesIdle() {
        return hidesIdle;
    }

    void setFilterHistory(InputHistory earlier) {
        filterHistory = earlier;
    }

    public InputHistory filterHistory() {
        return filterHistory;
    }

    /** Sets the user's filter. It shows everything that it matches: idle messages too, and without folding. */
    public void setFilter(Filter wanted) {
        filterHistory.add(wanted.text());
        apply(wanted, wanted.text().isEmpty() && hidesIdleWithoutFilter);
    }

    /** Hides or shows idle messages. Under a filter, that lasts until the filter is changed. */
    public void hideIdle(boolean wanted) {
        hidesIdleWithoutFilter = filter.text().isEmpty() ? wanted : hidesIdleWithoutFilter;
        apply(filter, wanted);
    }

    private void apply(Filter wanted, boolean hidingIdle) {
        if (wanted != filter || hidingIdle != hidesIdle) {
            filter = wanted;
            hidesIdle = hidingIdle;
            journal.setFilter(
                    filter.and(hidesIdle ? notIdle : Filter.ALL),
                    /* folds= */ filter.text().isEmpty());
        }
    }

    /** Opens the list of messages at its top, under a filter that a tab has composed and that must be valid. */
    void listMatches(String filterText) {
        pushHistory(null);
        setFilter(parse(filterText));
        position = 0;
        tab = MESSAGES_TAB;
    }

    /** Sets a filter that the selected message passes, so that Backspace undoes it. */
    void filterAround(Filter wanted) {
        pushHistory(null);
        follow(false);
        setFilter(wanted);
    }

    /** Shows an entry in the list, and turns off a filter that hides it. If there is no target, tells the user why. */
    public void jump(OptionalLong target) {
        jump(target, null, details -> {});
    }

    void jump(Insight.Reference reference) {
        jump(
                journal.positionOf(reference.messageIndex()),
                reference.field(),
                details -> details.selectField(reference.targetField()));
    }

    /**
     * Does the same as {@link #jump(OptionalLong)}.
     *
     * @param fieldLeft the path of the field to select when the user comes back
     * @param select selects something inside the target, if that is a message
     */
    public void jump(OptionalLong target, @Nullable String fieldLeft, Consumer<DetailPane> select) {
        if (target.isEmpty() || target.getAsLong() < journal.first()) {
            notices.hint(whyMissing());
            return;
        }
        pushHistory(fieldLeft);
        Entry entry = journal.get(target.getAsLong());
        if (!entry.passes(journal.timed(journal.filtered().filter()))) {
            boolean keepsFilter = entry.passes(journal.timed(filter));
            notices.hint((keepsFilter ? "Idle messages are shown again" : "The filter hid this message, and is off")
                    + ". Backspace goes back.");
            apply(keepsFilter ? filter : Filter.ALL, hidesIdle && entry.passes(notIdle));
        }
        moveTo(target.getAsLong());
        selectOnArrival = select;
        hasJumped = true;
        tab = MESSAGES_TAB;
    }

    /** Says why a message that something points to is not in the journal. */
    String whyMissing() {
        if (journal.first() > 0) {
            return "That message has been forgotten, to save memory.";
        }
        return journal.isFinished() ? "That message is not in this file." : "That message is not here yet.";
    }

    /** Returns the message at a position, if there is a position and its entry is a message. */
    Optional<Message> messageAt(OptionalLong at) {
        return at.isPresent()
                        && at.getAsLong() >= journal.first()
                        && journal.get(at.getAsLong()) instanceof Entry.MessageEntry entry
                ? Optional.of(entry.message())
                : Optional.empty();
    }

    /** Selects the next (1) or previous (-1) entry that has a finding, and wraps around at the ends. */
    public void nextFinding(int direction) {
        PositionList withFindings = journal.filtered().withFindings();
        long here = selectedPosition().orElse(0);
        long row = direction > 0 ? withFindings.rowFrom(here + 1) : withFindings.rowFrom(here) - 1;
        if (withFindings.isEmpty()) {
            notices.hint(
                    !journal.isFinished() || journal.filterProgress() < 1
                            ? "There were no findings when you asked, and more is still coming."
                            : filter.text().isEmpty() ? "There are no findings." : "No findings pass the filter.");
            return;
        } else if (row < withFindings.firstRow() || row >= withFindings.endRow()) {
            row = direction > 0 ? withFindings.firstRow() : withFindings.endRow() - 1;
            notices.hint("Went round to the " + (direction > 0 ? "first" : "last") + " finding.");
        }
        jumpTo(withFindings.get(row));
    }

    /** Returns whether the selection has jumped since the last call. */
    boolean takeJump() {
        boolean had = hasJumped;
        hasJumped = false;
        return had;
    }

    /**
     * Returns what selects the field or the bytes that the last jump pointed at, once. Until a running filter has
     * reached the jump's target, another message is selected, and the result does nothing.
     */
    Consumer<DetailPane> takeSelectOnArrival() {
        Consumer<DetailPane> select = selectOnArrival;
        if (select == null || !selectedPosition().equals(OptionalLong.of(position))) {
            return details -> {};
        }
        selectOnArrival = null;
        return select;
    }

    /** Says why the list of messages is empty. */
    String whyEmpty() {
        long count = journal.summary().messages();
        if (count == 0) {
            return journal.isFinished() ? journal.summary().whyNoMessages() : "Waiting for messages…";
        } else if (journal.filtered().failure().isPresent()) {
            return "The filter " + journal.filtered().failure().get() + ". Esc clears it.";
        } else if (journal.filterProgress() < 1) {
            return "Filtering…";
        } else if (filter.text().isEmpty()) {
            return "All messages are idle, and those are hidden. Press h to show them.";
        }
        return "Nothing passes the filter, among " + Words.count(count, "message")
                + (journal.isFinished() ? "." : " so far.")
                + (hidesIdle ? " Idle messages are hidden: press h to show them." : "")
                + (journal.first() > 0 ? " The oldest messages have been forgotten." : "")
                + (filter.uses("packet") ? " A message is listed under the packet that has its last byte." : "")
                + " Esc clears the filter.";
    }

    private void pushHistory(@Nullable String field) {
        if (history.size() == MAX_HISTORY) {
            history.removeFirst();
        }
        history.add(new Bookmark(tab, selectedPosition().orElse(position), field, filter, hidesIdle));
    }

    public boolean canGoBack() {
        return !history.isEmpty();
    }

    /** Returns to the tab, selection and filter from before the last jump. {@link #canGoBack} must be true. */
    public void back() {
        Bookmark bookmark = history.removeLast();
        apply(bookmark.filter, bookmark.hidesIdle);
        moveTo(bookmark.position);
        tab = bookmark.tab;
        String field = bookmark.field;
        selectOnArrival = field == null ? null : details -> details.selectField(field);
        hasJumped = true;
    }
}
