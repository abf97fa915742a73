package dgmtap.screen.widget;

import dgmtap.filter.Completion;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A one-line text editor at the bottom of the screen. The row above it shows completions, or why the text was rejected.
 */
public final class Prompt {
    private final String label;
    private final Action action;
    private final StringBuilder text;
    private Function<String, Completion> completions = before -> new Completion(0, List.of());
    private List<String> history = List.of();
    private int historyIndex;
    /** What had been typed before an earlier text was recalled. */
    private String draft = "";

    private String advice = "Enter accepts, Esc cancels";
    private int cursor;
    private @Nullable RejectedInputException rejection;
    private boolean isClosed;

    /** What Enter does with the text. The prompt closes unless this throws. */
    public interface Action {
        void accept(String text) throws RejectedInputException;
    }

    /** What Enter does with a filter that has been parsed. The prompt closes unless this throws. */
    public interface FilterAction {
        void accept(Filter filter) throws RejectedInputException;
    }

    /** Rejects the text. The prompt stays open, and shows the message. */
    public static final class RejectedInputException extends Exception {
        private final int column;

        /** The cursor moves to {@code column}, which counts code points from 1. With 0 it stays where it is. */
        public RejectedInputException(String problem, int column) {
            super(problem, null, false, false);
            this.column = column;
        }
    }

    public Prompt(String label, String initial, Action action) {
        this.label = label;
        this.action = action;
        this.text = new StringBuilder(initial);
        this.cursor = initial.length();
    }

    /**
     * Creates a prompt that completes the names in a filter, and rejects a filter that cannot be parsed.
     *
     * @param seenProtocols the names of the protocols in the traffic so far. An error lists only their values
     */
    public static Prompt forFilter(
            String label, String initial, List<Protocol> protocols, Set<String> seenProtocols, FilterAction action) {
        Prompt prompt = new Prompt(label, initial, typed -> {
            try {
                action.accept(Filter.parse(typed, protocols, () -> seenProtocols));
            } catch (FilterException e) {
                throw new RejectedInputException(String.valueOf(e.getMessage()), e.column());
            }
        });
        prompt.completions = before -> Completion.of(before, protocols);
        return prompt;
    }

    /** Lets Up and Down recall earlier texts. Returns this prompt. */
    public Prompt withHistory(InputHistory earlier) {
        history = earlier.texts().stream()
                .filter(each -> !each.contentEquals(text))
                .toList();
        historyIndex = history.size();
        return this;
    }

    /** Sets the line above the prompt, which says what to type. Returns this prompt. */
    public Prompt withAdvice(String line) {
        advice = line;
        return this;
    }

    /** Whether the text has been accepted, or the prompt cancelled. */
    public boolean isClosed() {
        return isClosed;
    }

    /** Draws over the last two rows of the area, or more if an error needs them. */
    public void draw(Area area) {
        if (rejection != null) {
            String problem = String.valueOf(rejection.getMessage());
            int rowCount = area.wrap(problem).size();
            area.rows(area.height() - 1 - rowCount, rowCount)
                    .fill(CellStyle.PLAIN, " ")
                    .paragraph(CellStyle.BAD, problem);
        } else {
            List<String> choices = completions.apply(text.substring(0, cursor)).choices();
            area.row(area.height() - 2)
                    .fill(CellStyle.PLAIN, " ")
                    .add(CellStyle.FAINT, choices.isEmpty() ? " " + advice : " Tab: " + String.join(" ", choices));
        }
        Area line =
                area.row(area.height() - 1).fill(CellStyle.PLAIN, " ").add(CellStyle.ACCENT.bold(), " " + label + " ");
        int start = cursor;
        while (start > 0
                && Area.widthOf(text.substring(text.offsetByCodePoints(start, -1), cursor))
                        < line.rest().width() - 3) {
            start = text.offsetByCodePoints(start, -1);
        }
        int after = next(cursor);
        line.add(text.substring(start, cursor))
                .add(
                        (rejection == null ? CellStyle.PLAIN : CellStyle.BAD).reversed(),
                        after == cursor ? " " : text.substring(cursor, after))
                .add(text.substring(after));
    }

    private int next(int index) {
        return index == text.length() ? index : text.offsetByCodePoints(index, 1);
    }

    private int previous(int index) {
        return index == 0 ? 0 : text.offsetByCodePoints(index, -1);
    }

    /** Handles a key, named as for {@code View.press}. */
    public void press(String key) {
        rejection = null;
        if (key.length() == 1) {
            replace(cursor, cursor, key);
        } else {
            KeyBinding.dispatch(bindings(), key);
        }
    }

    private List<KeyBinding> bindings() {
        return List.of(
                new KeyBinding(Shortcut.ACCEPT, this::submit),
                new KeyBinding(Shortcut.CANCEL, () -> isClosed = true),
                new KeyBinding(Shortcut.COMPLETE, this::complete),
                new KeyBinding(Shortcut.RECALL_EARLIER, () -> recall(-1)),
                new KeyBinding(Shortcut.RECALL_LATER, () -> recall(1)),
                new KeyBinding(Shortcut.CURSOR_LEFT, () -> cursor = previous(cursor)),
                new KeyBinding(Shortcut.CURSOR_RIGHT, () -> cursor = next(cursor)),
                new KeyBinding(Shortcut.CURSOR_TO_START, () -> cursor = 0),
                new KeyBinding(Shortcut.CURSOR_TO_END, () -> cursor = text.length()),
                new KeyBinding(Shortcut.DELETE_BEFORE, () -> replace(previous(cursor), cursor, "")),
                new KeyBinding(Shortcut.DELETE_AFTER, () -> replace(cursor, next(cursor), "")),
                new KeyBinding(
                        Shortcut.DELETE_WORD,
                        () -> replace(text.substring(0, cursor).stripTrailing().lastIndexOf(' ') + 1, cursor, "")),
                new KeyBinding(Shortcut.DELETE_TO_START, () -> replace(0, cursor, "")),
                new KeyBinding(Shortcut.DELETE_TO_END, () -> replace(cursor, text.length(), "")));
    }

    private void replace(int start, int end, String replacement) {
        text.replace(start, end, replacement);
        cursor = start + replacement.length();
    }

    private void recall(int step) {
        if (!history.isEmpty()) {
            draft = historyIndex == history.size() ? text.toString() : draft;
            historyIndex = Area.clamp(historyIndex + step, 0, history.size());
            replace(0, text.length(), historyIndex == history.size() ? draft : history.get(historyIndex));
        }
    }

    private void complete() {
        Completion completion = completions.apply(text.substring(0, cursor));
        if (completion.commonStart().length() >= cursor - completion.start()
                && !completion.choices().isEmpty()) {
            replace(
                    completion.start(),
                    cursor,
                    completion.commonStart() + (completion.choices().size() == 1 ? " " : ""));
        }
    }

    private void submit() {
        try {
            action.accept(text.toString());
            isClosed = true;
        } catch (RejectedInputException e) {
            rejection = e;
            cursor = e.column == 0 ? cursor : text.offsetByCodePoints(0, e.column - 1);
        }
    }
}
