package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;

import java.util.List;

/** DGMT's rules for the start and end of a game, rounds, boards and round hashes. */
final class DgmtGameRows {
    static final List<RuleRow> ALL = List.of(enforced("4.3", "A game starts at round 0.", "round-sequence"));

    private DgmtGameRows() {}
}
