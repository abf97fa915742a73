package dgmtap.filter;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;

/**
 * Searches text for a regular expression. Java's matcher recurses for each repetition of a group, so a search that
 * overflows the stack is run again on a thread with a much larger one.
 */
record RegexSearch(Pattern pattern) {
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
