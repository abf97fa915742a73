package dgmtap.screen.tab;

import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.journal.PositionList;
import dgmtap.protocol.Insight;
import dgmtap.screen.widget.Notices;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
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
    /** The path of the field that the last jump pointed at. The Messages tab selects it, and resets this to null. */
    @Nullable
    String fieldToSelect;

    private final Deque<Bookmark> history = new ArrayDeque<>();
    private final Filter notIdle;
    private Filter filter = Filter.ALL;
    private boolean hidesIdle;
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
    OptionalLong selectedPosition() {
        return rows().isEmpty() ? OptionalLong.empty() : OptionalLong.of(rows().get(row()));
    }

    /** Returns the position up to which boards and chat are shown: the journal's end while following. */
    long currentPosition() {
        return isFollowing ? journal.end() : selectedPosition().orElse(position);
    }

    void moveTo(long target) {
        position = target;
        isFollowing = false;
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

    /** Sets the user's filter, and whether idle messages are hidden as well. */
    public void setFilter(Filter wanted, boolean hidingIdle) {
        if (wanted != filter || hidingIdle != hidesIdle) {
            filter = wanted;
            hidesIdle = hidingIdle;
            journal.setFilter(filter.and(hidesIdle ? notIdle : Filter.ALL));
        }
    }

    /** Opens the list of messages at its top, under a filter that a tab has composed and that must be valid. */
    void listMatches(String filterText) {
        pushHistory(null);
        setFilter(parse(filterText), hidesIdle);
        position = 0;
        tab = MESSAGES_TAB;
    }

    /** Shows an entry in the list, and turns off a filter that hides it. If there is no target, tells the user why. */
    void jump(OptionalLong target) {
        jump(target, null);
    }

    void jump(Insight.Reference reference) {
        jump(journal.positionOf(reference.messageIndex()), reference);
    }

    private void jump(OptionalLong target, Insight.@Nullable Reference reference) {
        if (target.isEmpty()) {
            notices.hint(journal.first() > 0 ? "That message has been forgotten." : "That message is not here yet.");
            return;
        }
        pushHistory(reference == null ? null : reference.field());
        Entry entry = journal.get(target.getAsLong());
        if (!entry.passes(journal.timed(journal.filtered().filter()))) {
            boolean keepsFilter = entry.passes(journal.timed(filter));
            notices.hint((keepsFilter ? "Idle messages are shown again" : "The filter hid this message, and is off")
                    + ". Backspace goes back.");
            setFilter(keepsFilter ? filter : Filter.ALL, hidesIdle && entry.passes(notIdle));
        }
        moveTo(target.getAsLong());
        fieldToSelect = reference == null ? null : reference.targetField();
        hasJumped = true;
        tab = MESSAGES_TAB;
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
        moveTo(withFindings.get(row));
        hasJumped = true;
    }

    /** Returns whether the selection has jumped since the last call. */
    boolean takeJump() {
        boolean had = hasJumped;
        hasJumped = false;
        return had;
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
        setFilter(bookmark.filter, bookmark.hidesIdle);
        moveTo(bookmark.position);
        tab = bookmark.tab;
        fieldToSelect = bookmark.field;
        hasJumped = true;
    }
}
