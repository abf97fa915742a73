package dgmtap.probe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Cases in the order in which they run, each under a section of the specification. It is not thread-safe.
 *
 * @param <R> the type of the protocol's revisions
 * @param <C> what the scripts work with
 */
public final class CaseList<R, C> {
    private final List<ProbeCase<R, C>> cases = new ArrayList<>();
    private String section = "";

    /** Files the cases that are added next under this section. */
    public void beginSection(String title) {
        section = title;
    }

    /** Adds a case for every revision. {@link CaseLabel} and {@link ProbeCase} describe the parameters. */
    public void add(String id, String statement, Consumer<C> script) {
        add(id, statement, revision -> true, script);
    }

    /** Adds a case that is left out for the revisions that {@code appliesTo} rejects. */
    public void add(String id, String statement, Predicate<R> appliesTo, Consumer<C> script) {
        cases.add(new ProbeCase<>(new CaseLabel(id, section, statement, false), appliesTo, script));
    }

    /** Adds a case that takes a minute or more. */
    public void addSlow(String id, String statement, Consumer<C> script) {
        cases.add(new ProbeCase<>(new CaseLabel(id, section, statement, true), revision -> true, script));
    }

    /** Returns the labels of all cases, whatever their revisions. */
    public List<CaseLabel> labels() {
        return cases.stream().map(ProbeCase::label).toList();
    }

    /** Returns the cases that the user has selected and that apply to the revision. */
    public List<ProbeCase<R, C>> select(Predicate<CaseLabel> selection, R revision) {
        return cases.stream()
                .filter(each -> selection.test(each.label()) && each.appliesTo().test(revision))
                .toList();
    }
}
