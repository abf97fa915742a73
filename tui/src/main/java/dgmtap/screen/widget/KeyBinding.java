package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import java.util.List;
import java.util.Map;

/**
 * What some keys do. The footer is made from these, so it cannot offer a key that does nothing.
 *
 * @param keys their names, with spaces between; the first is the one to show
 * @param label empty for one that the footer leaves out
 */
public record KeyBinding(String keys, String label, Runnable action) {
    private static final Map<String, String> SHORT_NAMES =
            Map.of("Left", "←", "Right", "→", "Up", "↑", "Down", "↓", "Escape", "Esc", "Backspace", "Bksp");

    public KeyBinding(String keys, Runnable action) {
        this(keys, "", action);
    }

    /** The first that has the key takes it. */
    public static void dispatch(List<KeyBinding> bindings, String key) {
        String name = key.equals(" ") ? "Space" : key;
        bindings.stream()
                .filter(binding -> List.of(binding.keys.split(" ", -1)).contains(name))
                .findFirst()
                .ifPresent(binding -> binding.action.run());
    }

    /** As many as fit, in order, and always the essential ones. */
    public static void drawFooter(Area row, List<KeyBinding> bindings, List<KeyBinding> essential) {
        int room = row.width() - essential.stream().mapToInt(KeyBinding::width).sum();
        for (KeyBinding binding : bindings) {
            if (!binding.label.isEmpty() && binding.width() <= room) {
                room -= binding.width();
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
        row.add(" ").button(Look.ACCENT.bold(), shownKey(), action).button(Look.PLAIN, " " + label + " ", action);
    }
}
