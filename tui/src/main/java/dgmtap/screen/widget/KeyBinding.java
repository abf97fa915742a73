package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.List;
import java.util.Map;

/**
 * Binds keys to an action. The footer is drawn from the same bindings that handle the keys, so it cannot offer a key
 * that does nothing.
 *
 * @param keys the names of the keys, separated by spaces; the footer shows the first
 * @param label what the footer calls the action; empty to leave it out of the footer
 */
public record KeyBinding(String keys, String label, Runnable action) {
    private static final Map<String, String> SHORT_NAMES =
            Map.of("Left", "←", "Right", "→", "Up", "↑", "Down", "↓", "Escape", "Esc", "Backspace", "Bksp");

    /** Creates a binding that the footer does not show. */
    public KeyBinding(String keys, Runnable action) {
        this(keys, "", action);
    }

    /** Runs the action of the first binding that has this key, if any has. */
    public static void dispatch(List<KeyBinding> bindings, String key) {
        String name = key.equals(" ") ? "Space" : key;
        bindings.stream()
                .filter(binding -> List.of(binding.keys.split(" ", -1)).contains(name))
                .findFirst()
                .ifPresent(binding -> binding.action.run());
    }

    /** Draws those labelled bindings that fit, in order, and then all the essential ones. Each can be clicked. */
    public static void drawFooter(Area row, List<KeyBinding> bindings, List<KeyBinding> essential) {
        int freeColumns =
                row.width() - essential.stream().mapToInt(KeyBinding::width).sum();
        for (KeyBinding binding : bindings) {
            if (!binding.label.isEmpty() && binding.width() <= freeColumns) {
                freeColumns -= binding.width();
                binding.draw(row);
            }
        }
        essential.forEach(binding -> binding.draw(row));
    }

    private String shownKey() {
        String first = keys.split(" ", -1)[0];
        return SHORT_NAMES.getOrDefault(first, first);
    }

    private int width() {
        return shownKey().length() + label.length() + 3;
    }

    private void draw(Area row) {
        row.add(" ")
                .button(CellStyle.ACCENT.bold(), shownKey(), action)
                .button(CellStyle.PLAIN, " " + label + " ", action);
    }
}
