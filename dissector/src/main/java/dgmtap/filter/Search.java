package dgmtap.filter;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;

/** Looks for a regular expression in text. */
record Search(Pattern pattern) {
    /** Enough for a group that repeats over the longest frame of DGMT. */
    private static final long DEEP_STACK_BYTES = 256 << 20;

    boolean isIn(String text) {
        try {
            return pattern.matcher(text).find();
        } catch (StackOverflowError eachRepeatOfAGroupRecurses) {
            return isInOnDeepStack(text);
        }
    }

    private boolean isInOnDeepStack(String text) {
        try {
            return CompletableFuture.supplyAsync(
                            () -> pattern.matcher(text).find(),
                            task -> new Thread(null, task, "search", DEEP_STACK_BYTES).start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof StackOverflowError ? new SearchTooDeepException(text.length()) : e;
        }
    }
}
