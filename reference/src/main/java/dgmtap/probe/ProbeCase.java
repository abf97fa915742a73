package dgmtap.probe;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * One test of a program against one rule of its specification.
 *
 * @param <R> the type of the protocol's revisions
 * @param <C> what the script works with, such as a source of connections to the program
 * @param appliesTo accepts the revisions that have the rule
 * @param script makes the traffic. It returns if the case passes, and otherwise throws {@link NotPassedException}.
 */
public record ProbeCase<R, C>(CaseLabel label, Predicate<R> appliesTo, Consumer<C> script) {
    /**
     * Runs the script on the calling thread, and returns the result.
     *
     * @param transcript where the context notes the traffic. Its steps go into the result unless the case passes.
     */
    public CaseResult run(C context, Transcript transcript) {
        try {
            script.accept(context);
            return new CaseResult(label, Outcome.PASSED, "", "", List.of());
        } catch (NotPassedException e) {
            return new CaseResult(label, e.outcome(), e.expected(), e.found(), transcript.steps());
        }
    }
}
