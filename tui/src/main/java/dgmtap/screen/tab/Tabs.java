package dgmtap.screen.tab;

import java.util.List;

/** The list of tabs. A new tab implements {@link Tab} and is added here. */
public final class Tabs {
    private Tabs() {}

    /**
     * Creates the tabs that every main screen has, in the order of their number keys. A proxy's {@link HeldTab} comes
     * after them.
     *
     * @param isLive whether the traffic arrives as it happens, and not from a file
     */
    public static List<Tab> create(Navigator navigator, boolean isLive) {
        return List.of(
                new MessagesTab(navigator, isLive),
                new FindingsTab(navigator),
                new ConnectionsTab(navigator),
                new SequenceTab(navigator),
                new GameTab(navigator, isLive));
    }
}
