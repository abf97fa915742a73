package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;

import java.util.List;

/** R-Type's rules. */
final class RtypeRows {
    static final List<RuleRow> ALL = List.of(enforced("1.3", "A room has at most four players.", "room-limit"));

    private RtypeRows() {}
}
