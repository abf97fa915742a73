package dgmtap.screen.widget;

import dgmtap.filter.Completion;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A line that is being typed, below a line for its error or its completions. */
public final class Prompt {
    private final String label;
    private final Action action;
    private final StringBuilder text;
    private Function<String, Completion> completions = before -> new Completion(0, List.of());
    private List<String> history = List.of();
    private int recalled;
    private int cursor;
    private @Nullable RejectedInputException refusal;
    private boolean isClosed;

    public interface Action {
        void accept(String text) throws RejectedInputException;
    }

    public interface FilterAction {
        void accept(Filter filter) throws RejectedInputException;
    }

    /** The text will not do, and the prompt stays open. */
    public static final class RejectedInputException extends Exception {
        private final int column;

        /** The column counts characters from 1; 0 if the fault has no place. */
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

    public static Prompt forFilter(String label, String initial, List<Protocol> protocols, FilterAction action) {
        Prompt prompt = new Prompt(label, initial, typed -> {
            try {
                action.accept(Filter.parse(typed, protocols));
            } catch (FilterException e) {
                throw new RejectedInputException(String.valueOf(e.getMessage()), e.column());
            }
        });
        prompt.completions = before -> Completion.of(before, protocols);
        return prompt;
    }

    /** Earlier texts, oldest first, for the arrow keys. */
    public Prompt recalling(List<String> earlier) {
        history = earlier;
        recalled = earlier.size();
        return this;
    }

    public boolean isClosed() {
        return isClosed;
    }

    /** Takes the last two rows, and more for a long error. */
    public void draw(Area area) {
        if (refusal != null) {
            String problem = String.valueOf(refusal.getMessage());
            int rowCount = area.wrap(problem).size();
            area.rows(area.height() - 1 - rowCount, rowCount)
                    .fill(Look.PLAIN, " ")
                    .paragraph(Look.BAD, problem);
        } else {
            List<String> choices = completions.apply(text.substring(0, cursor)).choices();
            area.row(area.height() - 2)
                    .fill(Look.PLAIN, " ")
                    .add(
                            Look.FAINT,
                            choices.isEmpty() ? " Enter accepts, Esc cancels" : " Tab: " + String.join(" ", choices));
        }
        Area line = area.row(area.height() - 1).fill(Look.PLAIN, " ").add(Look.ACCENT.bold(), " " + label + " ");
        int start = cursor;
        while (start > 0
                && Area.widthOf(text.substring(text.offsetByCodePoints(start, -1), cursor))
                        < line.rest().width() - 3) {
            start = text.offsetByCodePoints(start, -1);
        }
        int after = next(cursor);
        line.add(text.substring(start, cursor))
                .add(
                        (refusal == null ? Look.PLAIN : Look.BAD).reversed(),
                        after == cursor ? " " : text.substring(cursor, after))
                .add(text.substring(after));
    }

    private int next(int index) {
        return index == text.length() ? index : text.offsetByCodePoints(index, 1);
    }

    private int previous(int index) {
        return index == 0 ? 0 : text.offsetByCodePoints(index, -1);
    }

    public void press(String key) {
        refusal = null;
        switch (key) {
            case "Enter" -> submit();
            case "Escape", "Ctrl-c" -> isClosed = true;
            case "Tab" -> complete();
            case "Left" -> cursor = previous(cursor);
            case "Right" -> cursor = next(cursor);
            case "Home", "Ctrl-a" -> cursor = 0;
            case "End", "Ctrl-e" -> cursor = text.length();
            case "Backspace" -> replace(previous(cursor), cursor, "");
            case "Delete" -> replace(cursor, next(cursor), "");
            case "Ctrl-u" -> replace(0, cursor, "");
            case "Ctrl-k" -> replace(cursor, text.length(), "");
            case "Ctrl-w" -> replace(text.substring(0, cursor).stripTrailing().lastIndexOf(' ') + 1, cursor, "");
            case "Up" -> recall(-1);
            case "Down" -> recall(1);
            default -> replace(cursor, cursor, key.length() == 1 ? key : "");
        }
    }

    private void replace(int start, int end, String replacement) {
        text.replace(start, end, replacement);
        cursor = start + replacement.length();
    }

    private void recall(int step) {
        if (!history.isEmpty()) {
            recalled = Area.clamp(recalled + step, 0, history.size());
            replace(0, text.length(), recalled == history.size() ? "" : history.get(recalled));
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
            refusal = e;
            cursor = e.column == 0 ? cursor : text.offsetByCodePoints(0, e.column - 1);
        }
    }
}
