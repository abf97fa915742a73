package dgmtap.terminal;

/** What a {@link Display} shows. It is called on one thread. */
public interface View {
    void draw(Area screen);

    /** A key is the character that it types, or a name such as {@code Up}, {@code Enter} or {@code Ctrl-c}. */
    void press(String key);

    /** Runs what was set to happen on a click, or a turn of the wheel, when it was last drawn. */
    default void click(Runnable action) {
        action.run();
    }

    /** Whether it may look different in a moment without any key being pressed. */
    boolean isChanging();

    boolean isDone();
}
