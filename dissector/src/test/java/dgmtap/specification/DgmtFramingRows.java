package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;

import java.util.List;

/** DGMT's rules for frames, layouts and text. */
final class DgmtFramingRows {
    static final List<RuleRow> ALL = List.of(enforced("1.1", "Text is UTF-8.", "text-encoding"));

    private DgmtFramingRows() {}
}
