package dgmtap.screen.tab;

import dgmtap.screen.widget.KeyBinding;
import dgmtap.terminal.Area;
import java.util.List;

/** One page of the browser. */
public interface Tab {
    String title();

    void draw(Area area);

    /** They come before the browser's own. */
    List<KeyBinding> bindings();

    default boolean staysOpenOnNextFinding() {
        return false;
    }
}
