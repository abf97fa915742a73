package dgmtap.screen;

import dgmtap.terminal.Area;
import java.util.List;

/** One page of the browser. */
interface Tab {
    String title();

    void draw(Area area);

    /** They come before the browser's own. */
    List<Binding> bindings();
}
