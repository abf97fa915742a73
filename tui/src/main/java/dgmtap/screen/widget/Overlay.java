package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import java.util.List;

/** Covers the open tab until the user closes it. */
public interface Overlay {
    void draw(Area area);

    /** Returns its own keys. The main screen adds those that close it. */
    List<KeyBinding> bindings();
}
