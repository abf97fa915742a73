package dgmtap.reference.dgmt.probe;

import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseLabel;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** One thing to try. The script passes by returning, and else throws a {@link Verdict}. */
public record Case<T>(CaseLabel label, Predicate<Revision> applies, Consumer<T> script) {
    /** The cases of one section of the specification. */
    static final class Section<T> {
        private final String title;
        private final List<Case<T>> cases;

        Section(String title, List<Case<T>> cases) {
            this.title = title;
            this.cases = cases;
        }

        void add(String id, String statement, Consumer<T> script) {
            add(id, statement, revision -> true, script);
        }

        void add(String id, String statement, Predicate<Revision> applies, Consumer<T> script) {
            cases.add(new Case<>(new CaseLabel(id, title, statement, false), applies, script));
        }

        void addSlow(String id, String statement, Consumer<T> script) {
            cases.add(new Case<>(new CaseLabel(id, title, statement, true), revision -> true, script));
        }
    }
}
