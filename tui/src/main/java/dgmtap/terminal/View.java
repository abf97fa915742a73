package dgmtap.terminal;

import java.util.Optional;

/** What a {@link Display} shows. All methods are called on the display's thread. */
public interface View {
    /** Draws everything anew on a blank screen, and sets the mouse actions. */
    void draw(Area screen);

    /**
     * Handles a key, given as the character that it types or as a name such as {@code Up}, {@code Enter} or {@code
     * Ctrl-c}.
     */
    void press(String key);

    /** Runs a mouse action that the last {@link #draw} set. Override it to run the action under a lock. */
    default void click(Runnable action) {
        action.run();
    }

    /** Returns text for the terminal's clipboard, once, after the user has copied it. */
    default Optional<String> takeCopiedText() {
        return Optional.empty();
    }

    /** Whether its content may change without input, so that it should be redrawn often. */
    boolean isChanging();

    /** Whether it should be redrawn at once, though there was no input. It is asked many times a second. */
    default boolean isOutdated() {
        return false;
    }

    /** Whether the user has quit. */
    boolean isDone();
}
