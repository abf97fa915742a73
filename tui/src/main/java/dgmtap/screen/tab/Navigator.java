package dgmtap.screen.tab;

import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.journal.Positions;
import dgmtap.protocol.Insight;
import dgmtap.screen.widget.Notices;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Where the user is, for all tabs: the selected entry, the filter, and the way back from jumps. */
public final class Navigator {
    public static final int MESSAGES_TAB = 0;
    private static final int MAX_HISTORY = 100;

    final Journal journal;
    final Notices notices;
    private int tab = MESSAGES_TAB;
    /** The field that the last jump pointed at, until a pane has shown it. */
    @Nullable
    String wantedField;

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

    private Filter parse(String ownText) {
        try {
            return Filter.parse(ownText, journal.protocols());
        } catch (FilterException e) {
            throw new IllegalStateException(ownText, e);
        }
    }

    public int tab() {
        return tab;
    }

    public void openTab(int index) {
        tab = index;
    }

    Positions rows() {
        return journal.selection().rows();
    }

    /** If the filter hides the position, the nearest row stands in, and the position is kept for the next filter. */
    long row() {
        return Math.min(rows().endRow() - 1, isFollowing ? Long.MAX_VALUE : rows().rowFrom(position));
    }

    OptionalLong shown() {
        return rows().isEmpty() ? OptionalLong.empty() : OptionalLong.of(rows().get(row()));
    }

    /** As of which position things are shown. */
    long now() {
        return isFollowing ? journal.end() : shown().orElse(position);
    }

    void moveTo(long target) {
        position = target;
        isFollowing = false;
    }

    public boolean isFollowing() {
        return isFollowing;
    }

    public void follow(boolean wanted) {
        position = shown().orElse(position);
        isFollowing = wanted;
    }

    public Filter filter() {
        return filter;
    }

    public boolean hidesIdle() {
        return hidesIdle;
    }

    public void setFilter(Filter wanted, boolean hidingIdle) {
        if (wanted != filter || hidingIdle != hidesIdle) {
            filter = wanted;
            hidesIdle = hidingIdle;
            journal.select(filter.and(hidesIdle ? notIdle : Filter.ALL));
        }
    }

    /** Lists what a filter of our own making picks, from the top. */
    void narrowTo(String filterText) {
        remember(null);
        setFilter(parse(filterText), hidesIdle);
        position = 0;
        tab = MESSAGES_TAB;
    }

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
        remember(reference == null ? null : reference.field());
        Entry entry = journal.get(target.getAsLong());
        if (!entry.passes(journal.selection().filter())) {
            boolean keepsFilter = entry.passes(filter);
            notices.hint((keepsFilter ? "Idle messages are shown again" : "The filter hid this message, and is off")
                    + ". Backspace goes back.");
            setFilter(keepsFilter ? filter : Filter.ALL, hidesIdle && entry.passes(notIdle));
        }
        moveTo(target.getAsLong());
        wantedField = reference == null ? null : reference.targetField();
        hasJumped = true;
        tab = MESSAGES_TAB;
    }

    public void nextFinding(int direction) {
        Positions flagged = journal.selection().withFindings();
        long here = shown().orElse(0);
        long row = direction > 0 ? flagged.rowFrom(here + 1) : flagged.rowFrom(here) - 1;
        if (flagged.isEmpty()) {
            notices.hint(
                    !journal.isFinished() || journal.filterProgress() < 1
                            ? "There were no findings when you asked, and more is still coming."
                            : filter.text().isEmpty() ? "There are no findings." : "No findings pass the filter.");
            return;
        } else if (row < flagged.firstRow() || row >= flagged.endRow()) {
            row = direction > 0 ? flagged.firstRow() : flagged.endRow() - 1;
            notices.hint("Went round to the " + (direction > 0 ? "first" : "last") + " finding.");
        }
        moveTo(flagged.get(row));
        hasJumped = true;
    }

    /** Whether there was a jump since this was last asked. */
    boolean takeJump() {
        boolean had = hasJumped;
        hasJumped = false;
        return had;
    }

    private void remember(@Nullable String field) {
        if (history.size() == MAX_HISTORY) {
            history.removeFirst();
        }
        history.add(new Bookmark(tab, shown().orElse(position), field, filter, hidesIdle));
    }

    public boolean canGoBack() {
        return !history.isEmpty();
    }

    public void back() {
        Bookmark bookmark = history.removeLast();
        setFilter(bookmark.filter, bookmark.hidesIdle);
        moveTo(bookmark.position);
        tab = bookmark.tab;
        wantedField = bookmark.field;
        hasJumped = true;
    }
}
