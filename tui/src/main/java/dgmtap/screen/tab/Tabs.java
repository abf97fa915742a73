package dgmtap.screen.tab;

import dgmtap.screen.widget.Clipboard;
import dgmtap.screen.widget.Overlay;
import java.util.List;
import java.util.function.Consumer;

/** The list of tabs. A new tab implements {@link Tab} and is added here. */
public final class Tabs {
    private Tabs() {}

    /**
     * Creates the tabs that every main screen has, in the order of their number keys. A proxy's {@link HeldTab} comes
     * after them.
     *
     * @param isLive whether the traffic arrives as it happens, and not from a file
     * @param openOverlay has the main screen show an overlay
     */
    public static List<Tab> create(
            Navigator navigator, boolean isLive, Clipboard clipboard, Consumer<Overlay> openOverlay) {
        return List.of(
                new MessagesTab(
                        navigator, isLive, new FieldActions(navigator, clipboard), new Links(navigator, openOverlay)),
                new FindingsTab(navigator, new Links(navigator, openOverlay)),
                new ConnectionsTab(navigator),
                new SequenceTab(navigator),
                new GameTab(navigator, isLive));
    }
}
