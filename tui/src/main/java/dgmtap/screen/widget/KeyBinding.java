package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.List;

/**
 * Binds keys to an action. The footer is drawn from the same bindings that handle the keys, so it cannot offer a key
 * that does nothing.
 *
 * @param shortcut the keys, of which the footer shows the first
 * @param label what the footer calls the action; empty to leave it out of the footer
 */
public record KeyBinding(Shortcut shortcut, String label, Runnable action) {
    /** Creates a binding that the footer does not show. */
    public KeyBinding(Shortcut shortcut, Runnable action) {
        this(shortcut, "", action);
    }

    /** Runs the action of the first binding that has this key, if any has. */
    public static void dispatch(List<KeyBinding> bindings, String key) {
        bindings.stream()
                .filter(binding -> binding.shortcut.has(key))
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
        return shortcut.shownKeys().get(0);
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
