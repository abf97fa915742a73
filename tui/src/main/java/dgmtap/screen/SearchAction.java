package dgmtap.screen;

import dgmtap.bytes.ByteRange;
import dgmtap.filter.Filter;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.journal.SearchTask;
import dgmtap.screen.query.SearchQuery;
import dgmtap.screen.tab.Navigator;
import dgmtap.screen.widget.InputHistory;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.Prompt;
import dgmtap.screen.widget.Shortcut;
import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prompts for a search, runs it in the background among the entries that pass the filter, and goes to the match. */
final class SearchAction {
    private final Journal journal;
    private final Navigator navigator;
    private final Notices notices;
    private final Consumer<Prompt> openPrompt;
    private final InputHistory history = new InputHistory();
    private @Nullable SearchQuery lastQuery;
    private @Nullable Running running;

    private record Running(SearchTask task, SearchQuery query, Filter filter, long from, int direction) {}

    SearchAction(Journal journal, Navigator navigator, Notices notices, Consumer<Prompt> openPrompt) {
        this.journal = journal;
        this.navigator = navigator;
        this.notices = notices;
        this.openPrompt = openPrompt;
    }

    List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>();
        if (running != null) {
            bindings.add(new KeyBinding(Shortcut.STOP_SEARCH, "stop", this::stop));
        }
        bindings.add(new KeyBinding(Shortcut.NEXT_MATCH, lastQuery == null ? "" : "next match", () -> repeat(1)));
        bindings.add(new KeyBinding(Shortcut.PREVIOUS_MATCH, () -> repeat(-1)));
        bindings.add(new KeyBinding(Shortcut.SEARCH, "search", this::prompt));
        return bindings;
    }

    private void prompt() {
        openPrompt.accept(new Prompt("Search:", "", this::accept)
                .withHistory(history)
                .withAdvice("Text, or bytes such as 44 47 or 0x4447. Then Ctrl-n and Ctrl-p repeat it."));
    }

    /** As in less, an empty text repeats the last search. */
    private void accept(String text) {
        history.add(text);
        if (!text.isEmpty()) {
            lastQuery = new SearchQuery(text);
            start(lastQuery, navigator.selectedPosition().orElse(journal.first()), 1);
        } else if (lastQuery != null) {
            repeat(1);
        }
    }

    private void repeat(int direction) {
        if (lastQuery == null) {
            prompt();
        } else {
            start(lastQuery, navigator.selectedPosition().orElse(journal.first()) + direction, direction);
        }
    }

    private void start(SearchQuery query, long from, int direction) {
        stop();
        Filter filter = journal.timed(navigator.filter());
        SearchTask task =
                SearchTask.start(journal, entry -> entry.passes(filter) && query.matches(entry), from, direction);
        running = new Running(task, query, navigator.filter(), from, direction);
    }

    private void stop() {
        if (running != null) {
            running.task.cancel();
            notices.hint("");
            running = null;
        }
    }

    boolean isRunning() {
        return running != null;
    }

    /** Shows a running search's progress, or goes to its result. Call it before each draw. */
    void update() {
        Running search = running;
        if (search == null) {
            return;
        } else if (search.filter != navigator.filter()) {
            stop();
        } else if (!search.task.isDone()) {
            notices.hint("Searching… " + (int) (100 * search.task.progress()) + "%");
        } else {
            running = null;
            showResult(search);
        }
    }

    private void showResult(Running search) {
        if (search.task.result().isEmpty()) {
            notices.hint(search.task
                    .failure()
                    .map(failure -> "The search stopped, because " + failure + ".")
                    .orElse("No match for " + Sanitiser.quote(search.query.text())
                            + (search.filter.text().isEmpty() ? "" : " among the messages that pass the filter")
                            + (journal.isFinished() ? "." : " so far.")));
            return;
        }
        long found = search.task.result().getAsLong();
        boolean hasWrapped = Long.signum(found - search.from) == -search.direction;
        notices.hint(hasWrapped ? "Went round to the " + (search.direction > 0 ? "first" : "last") + " match." : "");
        Optional<ByteRange> range = found >= journal.first() && journal.get(found) instanceof Entry.MessageEntry entry
                ? search.query.rangeIn(entry.message())
                : Optional.empty();
        navigator.jump(search.task.result(), null, details -> range.ifPresent(details::showMatch));
    }
}
