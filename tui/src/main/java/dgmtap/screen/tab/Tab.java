package dgmtap.screen.tab;

import dgmtap.screen.widget.KeyBinding;
import dgmtap.terminal.Area;
import java.util.List;

/**
 * One page of the main screen. Its methods are called on the display's thread, with the journal's monitor held. {@link
 * Tabs} lists the tabs.
 */
public interface Tab {
    /** Returns its name in the tab bar. */
    String title();

    void draw(Area area);

    /** Returns the keys that work at the moment. They take priority over those of the main screen. */
    List<KeyBinding> bindings();

    /** Whether it stays open when the user goes to the next finding. Otherwise the list of messages is opened. */
    default boolean staysOpenOnNextFinding() {
        return false;
    }
}
