package dgmtap.screen;

import dgmtap.journal.Journal;
import java.util.Optional;

/** Decodes a screen's traffic again when its protocols' definitions change. It is called on the display's thread. */
public interface Reloader {
    /** Whether {@link #reload} has work to do. It is called often. */
    boolean hasChanged();

    /** Begins to decode again, and returns the journal that fills with the results. Empty if there is a problem. */
    Optional<Journal> reload();

    /** Returns why the latest definitions are not in use; empty if they are. It is called often. */
    Optional<String> problem();
}
