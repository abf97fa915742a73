package dgmtap.screen.tab;

import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.journal.Journal;
import dgmtap.screen.widget.InputHistory;
import dgmtap.stream.Moment;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Where the user is, in terms that hold in another journal of the same traffic. The selection is known by its packet,
 * since other definitions may cut other messages.
 */
public final class Viewpoint {
    private final int tab;
    private final String filterText;
    private final InputHistory filterHistory;
    private final boolean hidesIdle;
    private final boolean isFollowing;
    private final @Nullable Selection selection;

    /** The entry that has {@code rank} others of its packet just before it. */
    private record Selection(Moment moment, int rank) {}

    private Viewpoint(Navigator navigator, @Nullable Selection selection) {
        this.tab = navigator.tab();
        this.filterText = navigator.filter().text();
        this.filterHistory = navigator.filterHistory();
        this.hidesIdle = navigator.hidesIdle();
        this.isFollowing = navigator.isFollowing();
        this.selection = selection;
    }

    /**
     * Notes where a navigator is, and ends the filtering of its journal.
     *
     * @param unreached the viewpoint whose selection this navigator was still waiting for, if any
     */
    public static Viewpoint leave(Navigator navigator, @Nullable Viewpoint unreached) {
        synchronized (navigator.journal) {
            Viewpoint viewpoint =
                    new Viewpoint(navigator, unreached != null ? unreached.selection : selected(navigator));
            navigator.journal.setFilter(Filter.ALL, /* folds= */ true);
            return viewpoint;
        }
    }

    private static @Nullable Selection selected(Navigator navigator) {
        OptionalLong position = navigator.selectedPosition();
        if (position.isEmpty() || navigator.isFollowing()) {
            return null;
        }
        Moment moment = momentAt(navigator.journal, position.getAsLong());
        long first = position.getAsLong();
        while (first > navigator.journal.first() && moment.equals(momentAt(navigator.journal, first - 1))) {
            first--;
        }
        return new Selection(moment, (int) (position.getAsLong() - first));
    }

    /** Sets the tab and the filter. A filter that the new protocols refuse is turned off, with a notice. */
    public void restore(Navigator navigator) {
        synchronized (navigator.journal) {
            navigator.openTab(tab);
            navigator.follow(isFollowing);
            Filter filter = Filter.ALL;
            try {
                filter = filterText.isEmpty() ? filter : Filter.parse(filterText, navigator.journal.protocols());
            } catch (FilterException e) {
                navigator.notices.accept("the filter " + filterText + " is off: " + e.getMessage());
            }
            navigator.setFilterHistory(filterHistory);
            navigator.setFilter(filter);
            navigator.hideIdle(hidesIdle);
        }
    }

    /** Selects the same packet, or the next that has an entry. Returns false if the journal has not got that far. */
    public boolean select(Navigator navigator) {
        Journal journal = navigator.journal;
        synchronized (journal) {
            if (selection == null) {
                return true;
            }
            long position = firstAtOrAfter(journal, selection.moment);
            if (position + selection.rank >= journal.end() && !journal.isFinished()) {
                navigator.moveTo(position);
                return false;
            }
            long last = Math.min(position + selection.rank, journal.end() - 1);
            while (position < last && selection.moment.equals(momentAt(journal, position + 1))) {
                position++;
            }
            navigator.jumpTo(position);
            return true;
        }
    }

    private static long firstAtOrAfter(Journal journal, Moment wanted) {
        long low = journal.first();
        long high = journal.end();
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (momentAt(journal, middle).position() < wanted.position()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static Moment momentAt(Journal journal, long position) {
        return journal.get(position).place().moment();
    }
}
