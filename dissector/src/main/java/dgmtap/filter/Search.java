package dgmtap.filter;

import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/** Looks for a regular expression in text. */
record Search(Pattern pattern) {
    /** Enough for a group that repeats over the longest frame. */
    private static final long DEEP_STACK_BYTES = 256 << 20;

    boolean isIn(String text) {
        try {
            return pattern.matcher(text).find();
        } catch (StackOverflowError eachRepeatOfAGroupRecurses) {
            return CompletableFuture.supplyAsync(
                            () -> pattern.matcher(text).find(),
                            task -> new Thread(null, task, "search", DEEP_STACK_BYTES).start())
                    .join();
        }
    }
}
