package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;

import java.util.List;

/** Dominate's rules. Its sections have no numbers, so the page keeps the order of this list. */
final class DominateRows {
    static final List<RuleRow> ALL =
            List.of(enforced("NEWUSER", "A user is announced before a message refers to them.", "unknown-reference"));

    private DominateRows() {}
}
