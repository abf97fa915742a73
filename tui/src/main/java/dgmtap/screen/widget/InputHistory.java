package dgmtap.screen.widget;

import java.util.ArrayList;
import java.util.List;

/** The last hundred different texts that were given to one kind of prompt. */
public final class InputHistory {
    private static final int MAX_TEXTS = 100;

    private final List<String> texts = new ArrayList<>();

    /** Makes the text the newest, unless it is empty. */
    public void add(String text) {
        if (!text.isEmpty()) {
            texts.remove(text);
            texts.add(text);
        }
        if (texts.size() > MAX_TEXTS) {
            texts.remove(0);
        }
    }

    /** Returns the texts, oldest first. */
    List<String> texts() {
        return texts;
    }
}
